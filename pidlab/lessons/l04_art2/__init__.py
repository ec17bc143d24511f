"""Lesson 4: ART2."""
