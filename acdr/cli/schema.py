"""`acdr schema`."""

import json


def schema() -> None:
    """Print the JSON Schema of instance files.

    An editor can use the schema to check and complete an instance file as you type.

    The exit code is 0.
    """
    from acdr.io.instances import instance_schema

    print(json.dumps(instance_schema(), indent=1))
