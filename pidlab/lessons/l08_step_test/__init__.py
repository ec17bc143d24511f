"""Lesson 8: tuning from a disturbed step test."""
