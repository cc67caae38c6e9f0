import pytest

from rectreport import InputError, render
from rectreport.render.html import templating
from tests.render.making import cartogram

MANY = "{%% for a in range(99999) %%}%s{%% endfor %%}"


def page(body):
    made = cartogram(template=f"{{% block footer %}}{body}{{% endblock %}}")
    return render.report_files(made)["index.html"].decode()


@pytest.fixture(autouse=True)
def lower_limits(monkeypatch):
    monkeypatch.setattr(templating, "MOST_STEPS", 120_000)
    monkeypatch.setattr(templating, "MOST_CHARACTERS", 2_000_000)


@pytest.mark.parametrize(
    ("body", "limit"),
    [
        (MANY % (MANY % ""), "120,000 turns"),
        (MANY % "{% for b in range(99999) if false %}{% endfor %}", "120,000 turns"),
        (
            "{% macro m(n) %}{{ n and m(n - 1) ~ m(n - 1) }}{% endmacro %}{{ m(60) }}",
            "120,000 turns",
        ),
        ("{% macro m() %}{{ m() }}{% endmacro %}{{ m() }}", "depth"),
        (MANY % ("x" * 100), "2,000,000 characters"),
        (
            "{% set n = namespace(a='x') %}" + MANY % "{% set n.a = n.a ~ n.a %}",
            "2,000,000 characters",
        ),
    ],
)
def test_a_template_that_does_not_end_meets_a_stated_limit(body, limit):
    with pytest.raises(InputError, match=f"^template: .*limit of {limit}"):
        page(body)


def test_slow_turns_meet_the_limit_of_time(monkeypatch):
    monkeypatch.setattr(templating, "MOST_SECONDS", 0.05)
    with pytest.raises(InputError, match=r"limit of 0\.05 seconds"):
        page(MANY % "{{ range(99999) | sum }}")


def test_loops_work_as_in_jinja():
    body = "{% for a in 'xyz' if a != 'y' %}<{{ a }}{{ loop.index }}/{{ loop.length }}>{% endfor %}"
    assert "<x1/2><z2/2>" in page(body)
