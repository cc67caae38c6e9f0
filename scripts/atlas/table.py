"""A map's table: each region's id, name, abbreviation, groups and other spellings."""

import sys
from collections import Counter
from functools import cache

from babel import Locale
from babel.localedata import exists

from atlas import naming
from atlas.recipes import numbered
from rectreport.inputs import region_names

fold = cache(region_names.fold)
CITY_WORDS = ["City", "Ciudad", "Cidade", "Grad"]


class RegionTable:
    def __init__(self, recipe, codes, source_names, cldr):
        self.recipe, self.codes, self.cldr = recipe, sorted(codes), cldr
        listed = {code: recipe.iso(code) for code in self.codes}
        if strange := {code for code in codes if not listed[code]} ^ set(recipe.unlisted.split()):
            sys.exit(f"{recipe.name}: check {sorted(strange)} against ISO 3166-2.")
        self.types = {code: it.type for code, it in listed.items() if it}
        self.type = Counter([*self.types.values(), "Region"]).most_common(1)[0][0]
        iso = {code: list(naming.iso_spellings(it.name)) for code, it in listed.items() if it}
        english = source_names | {code: its[0] for code, its in iso.items()} | self.in_cldr("en")
        english |= recipe.names
        self.names = english | naming.display_names(english) | recipe.names
        self.languages = [it for it in naming.languages_of(recipe.country) if it in cldr]
        self.spellings = {code: [self.names[code], *iso.get(code, ())] for code in self.codes}
        self.words = Counter()
        for language in ("en", *self.languages):
            self._add_names(self.in_cldr(language))
        self._add_unclaimed(source_names)
        for code, aliases in recipe.aliases.items():
            self.spellings[code] += aliases
        for code, parts in recipe.join.items() if recipe.former else ():
            for part in parts.split():
                names_in = (
                    cldr[it].get(f"{recipe.country}{part}".lower())
                    for it in ("en", *self.languages)
                )
                former = [naming.undressed(name)[0] for name in names_in if name]
                self.spellings[code] += [recipe.prefix + part, part, *former]
        self._add_rows(naming.address_rows(recipe.country))
        for row in self._add_rows(naming.nuts_rows(recipe.country, recipe.nuts)):
            print(f"{recipe.name}: no region is {row[0]} {row[1]}")
        for its in self.spellings.values():
            its += [self._without_word(it) for it in its] + [
                it.translate(region_names.UMLAUTS) for it in its
            ]
        for code, number in numbered(recipe.numbers):
            self.spellings[code] += [form.format(number) for form in recipe.forms]

    def in_cldr(self, language):
        recipe, names = self.recipe, self.cldr[language]
        keys = {
            code: [f"{recipe.country}{it}".lower() for it in (recipe.cldr.get(code), code) if it]
            for code in self.codes
        }
        found = {code: [names[key] for key in its if key in names] for code, its in keys.items()}
        countries = Locale.parse(language).territories if exists(language) else {}
        for code, country in recipe.territories.items():
            found[code] = [countries[country]] if country in countries else []
        found |= {code: [name] for code, name in recipe.translated.get(language, {}).items()}
        return {code: its[0] for code, its in found.items() if its}

    def _add_names(self, names):
        for code, name in names.items():
            bare, word = naming.undressed(name)
            self.spellings[code] += [name, bare]
            self.words[word] += 1

    def _without_word(self, name):
        for word in self.recipe.words:
            gap = " " if fold(word).isascii() else ""  # Chinese, Japanese and Thai have no spaces
            bare = name.removesuffix(gap + word).removeprefix(word + gap).strip()
            if bare != name and len(bare) > 1 and not bare[0].islower():
                return bare
        return name

    def _owners(self, texts):
        wanted = {fold(it) for text in texts for it in (text, naming.undressed(text)[0])}
        return [code for code, its in self.spellings.items() if wanted & set(map(fold, its))]

    def _add_unclaimed(self, source_names):
        """The source gives some regions another's name, which must not become an alias."""
        for code, name in source_names.items():
            if not self._owners([name]) and not self.recipe.parents:
                self.spellings[code].append(name)

    def _add_rows(self, rows):
        """Give each row of spellings to the one region that has any of them. Returns the rest."""
        rest = []
        for row in rows:
            if len(owners := self._owners(row)) == 1:
                self.spellings[owners[0]] += row
            else:
                rest.append(row)
        return rest

    def shorts(self):
        short = self.recipe.short
        if "=" in short:
            return dict(item.split("=") for item in short.split())
        lettered = [code for code in self.codes if code.isalpha()]
        is_used = short != "none" and len(lettered) > 0.8 * len(self.codes)
        return {code: code for code in lettered} if is_used else {}

    def kind_words(self, code):
        """The words that may go with a region's name. A city's tell it from its namesake."""
        usual = [word for word, count in self.words.items() if word and 4 * count > len(self.codes)]
        words = [*self.recipe.words, *usual, self.type, self.type.split()[-1]]
        own = self.types.get(code, self.type)
        if self.names[code].endswith(" City") or (own != self.type and "city" in own.lower()):
            has_namesake = len(self._owners([self.names[code].removesuffix(" City")])) > 1
            words = CITY_WORDS if has_namesake else words + CITY_WORDS
        return distinct([*words, own] if words is not CITY_WORDS else words)

    def rows(self):
        shorts = self.shorts()
        for code in self.codes:
            name, short = self.names[code], shorts.get(code, "")
            bare = [naming.undressed(name)[0], name.removesuffix(" City")]
            given = self.recipe.aliases.items()
            taken = {fold(it) for other, its in given if other != code for it in its}
            aliases = distinct([name, code, *bare, *self.spellings[code]])[1:]
            yield {
                "id": self.recipe.prefix + code,
                "name": name,
                "short": short,
                "code": code,
                "words": "|".join(self.kind_words(code)),
                "aliases": "|".join(it for it in aliases if fold(it) not in taken),
                "former_ids": "|".join(self.recipe.former_ids_of(code)),
                "schemes": "|".join(self.recipe.scheme_codes(code)),
            }


def distinct(texts):
    first = {}
    for text in texts:
        first.setdefault(fold(text), text.strip())
    return list(first.values())
