"""What users call. It turns a path into a model, and imports the readers and the training only when they are needed."""
