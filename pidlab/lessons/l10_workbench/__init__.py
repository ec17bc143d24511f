"""Lesson 10: the workbench."""
