"""docs/format/motion.md: how vectors follow from the syntax."""
