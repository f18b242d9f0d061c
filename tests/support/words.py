"""Titles and names that must stay text."""

HOSTILE = (
    "=1+2 <b>&amp; \"Ash\" 'n' $x$ \\N!",
    "Ends in a stop.",
    "100%25 _21 #1 a+b?c=d",
    "Þúla ﬁord Ｘ",
    "Москва",
    "قلعة الجبل",
    "雲の島 🏝",
)
