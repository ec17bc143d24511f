"""Lesson 1: P, I and D by hand."""
