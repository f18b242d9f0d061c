"""Streets, buildings and fields, laid out on the fine ground round the places of a land."""
