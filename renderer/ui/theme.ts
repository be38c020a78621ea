import { createTheme } from '@mantine/core';

/** Orange against blue stays distinct with the common kinds of colour blindness. */
export const COLOURS = {
  footprint: '#3b5bdb',
  truth: '#f59f00',
  worst: '#e03131',
  others: '#7483a0',
  leftOut: '#f0368c',
  takenIn: '#12b8c9',
  pinned: '#9c36b5',
};

const small = { defaultProps: { size: 'xs' } };
const input = {
  defaultProps: { size: 'xs', inputWrapperOrder: ['label', 'input', 'error', 'description'], spellCheck: false },
};

export const theme = createTheme({
  fontFamily: '"Inter Variable", system-ui, sans-serif',
  fontSizes: { xs: '12px', sm: '13px', md: '13px', lg: '15px', xl: '18px' },
  primaryColor: 'indigo',
  primaryShade: 8,
  defaultRadius: 6,
  cursorType: 'pointer',
  respectReducedMotion: true,
  components: {
    Button: small,
    Checkbox: small,
    SegmentedControl: { defaultProps: { size: 'xs', fullWidth: true } },
    TextInput: input,
    Textarea: input,
    Autocomplete: input,
    NativeSelect: input,
    Modal: {
      defaultProps: {
        closeButtonProps: { 'aria-label': 'Close' },
        styles: { title: { fontWeight: 600, fontSize: 15 } },
      },
    },
    Tooltip: { defaultProps: { openDelay: 400, multiline: true, maw: 300, fz: 'xs' } },
  },
});
