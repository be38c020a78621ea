"""Runs each payload through a stac-task that derives, stamps and uploads every Item."""
import json
import sys

from stactask import Task


class Publish(Task):
    name = "publish"
    version = "1.0.0"

    def process(self, **options):
        made = []
        for item in self.items:
            uploaded = self.upload_item_assets_to_s3(item).to_dict(transform_hrefs=False)
            uploaded = self.create_item_from_item(uploaded)
            uploaded["properties"]["options"] = options
            made.append(self.add_software_version_to_item(uploaded))
        return made


json.dump([Publish.handler(json.loads(text)) for text in json.load(sys.stdin)], sys.stdout)
