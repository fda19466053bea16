"""Words in text, their spelling, and the packed strings that kernels work on."""
