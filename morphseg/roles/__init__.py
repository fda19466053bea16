"""Tells prefixes, stems and suffixes apart, for the engines that only find cuts."""
