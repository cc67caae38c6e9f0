"""The project file: its YAML, its keys and their JSON Schema."""
