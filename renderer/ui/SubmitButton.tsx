import { Button, type ButtonProps, type ElementProps } from '@mantine/core';
import { useState, type ReactNode } from 'react';
import { useIsRefusedNear } from './typed-text.ts';

/** A button that acts on the fields of its dialog or section, and so is disabled while one of them refuses its text. */
export function SubmitButton({
  disabled,
  ...rest
}: ButtonProps & ElementProps<'button', keyof ButtonProps>): ReactNode {
  const [button, setButton] = useState<HTMLElement | null>(null);
  const isRefused = useIsRefusedNear(button);
  return (
    <Button
      ref={setButton}
      disabled={disabled || isRefused}
      title={isRefused ? 'Correct the field in red first.' : undefined}
      {...rest}
    />
  );
}
