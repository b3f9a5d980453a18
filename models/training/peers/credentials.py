"""Prints, for each file, the state that c2pa-python gives its Content Credentials: no anchors, and no network."""

import json
import sys

import c2pa

SETTINGS = {"verify": {"remote_manifest_fetch": False, "ocsp_fetch": False}}


def state_of(path: str, context: c2pa.Context) -> str:
    try:
        with c2pa.Reader(path, context=context) as reader:
            return str(json.loads(reader.json())["validation_state"])
    except c2pa.C2paError:
        return "Unreadable"


if __name__ == "__main__":
    offline = c2pa.Context.from_dict(SETTINGS)
    for file in sys.argv[1:]:
        print(state_of(file, offline))
