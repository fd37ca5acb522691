"""Print, as JSON, the features of every collection under a landing page, read in small pages."""

import json
import sys

from owslib.ogcapi.features import Features  # type: ignore[import,unused-ignore]
from owslib.util import Authentication  # type: ignore[import,unused-ignore]


def read(service: Features, collection: str) -> list[object]:
    features: list[object] = []
    while True:
        page = service.collection_items(collection, limit=17, offset=len(features))
        features += page["features"]
        if len(features) >= page["numberMatched"]:
            return features


def main(url: str, key: str) -> None:
    service = Features(url, auth=Authentication("anyone", key))
    json.dump(
        {name: read(service, name) for name in service.feature_collections()},
        sys.stdout,
    )


if __name__ == "__main__":
    main(*sys.argv[1:])
