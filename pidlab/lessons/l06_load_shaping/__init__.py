"""Lesson 6: shaping the load response."""
