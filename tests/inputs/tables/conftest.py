import pytest

COUNTRIES = ("DEU", "FRA", "BEL")


@pytest.fixture
def read(load):
    """Load one table for three countries. Gives the project, and its values in their order."""

    def read(table, keys="value: v", name="t.csv"):
        text = (
            f"map: {{builtin: europe, include: [{', '.join(COUNTRIES)}]}}\n"
            f"datasets: [{{id: d, file: {name}, {keys}}}]"
        )
        project = load(text, **{name.replace(".", "_"): table})
        index = project.geography.index
        values = [tuple(it.values[index[id]] for id in COUNTRIES) for it in project.panels]
        return project, values[0] if len(values) == 1 else values

    return read
