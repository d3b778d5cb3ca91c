"""Engineering calculations from YAML to a signed PDF."""
