"""Lesson 9: real controllers."""
