"""From input to a model: reading, fitting, tuning and suggesting."""
