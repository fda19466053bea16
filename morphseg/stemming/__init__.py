"""Learning word families, and the table and rules that apply them. `learning.py` has the steps in order."""
