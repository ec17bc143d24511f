"""Lesson 11: the whole job, on a heater whose model is hidden."""
