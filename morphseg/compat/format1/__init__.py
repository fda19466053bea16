"""All that exists only so that release 1.0's models and pickles keep their answers. Change no answer here."""
