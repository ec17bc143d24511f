"""Lesson 2: robustness."""
