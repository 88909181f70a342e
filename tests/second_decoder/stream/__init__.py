"""docs/format.md: units, headers, references and output."""
