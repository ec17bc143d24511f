"""The Python that only a browser runs, in the place of ipykernel."""
