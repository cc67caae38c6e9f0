# The source's maps that are not shipped, and why.
aland: It has 11 of the 16 municipalities.
algeria: It has 48 provinces; ten more were made in 2019.
american_samoa: ISO 3166-2 has no divisions to check it against.
angola: It has 18 provinces; there have been 21 since 2024.
anguilla: ISO 3166-2 has no divisions to check it against.
azerbaijan: It lacks Lachin, and several of its districts share a code.
bahrain: It shows the Central Governorate, which is abolished.
bangladesh: It lacks Mymensingh Division.
bermuda: ISO 3166-2 has no divisions to check it against.
bosnia_and_herzegovina: It mixes cantons with regions that are not administrative.
botswana: It lacks Chobe District.
burkina_faso: It has 45 provinces, from before the reform of 2025.
burundi: It has 17 provinces, from before the reforms of 2015 and 2025.
cambodia: It lacks Tbong Khmum.
central_african_republic: It has 17 prefectures; there have been 20 since 2020.
chad: It shows Ennedi undivided.
cook_islands: ISO 3166-2 has no divisions to check it against.
democratic_republic_of_the_congo: It has 11 provinces; there are now 26.
equatorial_guinea: It lacks Djibloho.
eritrea: Its shapes do not lie where their names do.
ethiopia: It lacks Sidama and the other regions made from the Southern Nations.
france_overseas: It repeats `france`, with collectivities that are not departments.
french_polynesia: ISO 3166-2 has no divisions to check it against.
ghana: It has 10 regions; there are now 16.
greenland: It shows Qaasuitsup undivided.
indonesia: It has 33 provinces; there are now 38.
ivory_coast: It has the 19 former regions, not today's 14 districts.
kazakhstan: It lacks Abai, Jetisu, Ulytau and Shymkent.
kenya: It has the 8 former provinces, not today's 47 counties.
kyrgyzstan: It lacks the city of Osh.
laos: It lacks Xaisomboun.
lebanon: It lacks Akkar and Baalbek-Hermel.
libya: Five of its districts are abolished.
madagascar: It has 22 regions, some of which have since been divided.
mali: It lacks Ménaka, Taoudénit and the later regions.
mauritania: It shows Nouakchott undivided.
moldova: It lacks Dubăsari, and several of its districts share a code.
montenegro: It lacks Gusinje, Petnjica, Tuzi and Zeta.
morocco: It has the 16 former regions, not today's 12.
myanmar: It lacks Nay Pyi Taw.
namibia: It shows Kavango undivided.
nepal: It has the 14 former zones, not today's 7 provinces.
panama: It lacks Panamá Oeste and Naso Tjër Di.
papua_new_guinea: It lacks Hela and Jiwaka.
philippines: Its provinces lack Dinagat Islands, Davao Occidental and the two Maguindanaos. `philippines-regions` is built in.
qatar: It lacks Al Shahaniya.
saint_lucia: It lacks Canaries, and shows two former quarters.
seychelles: It lacks the districts of Ile Perseverance.
slovenia: It has 193 municipalities; there are now 212.
somalia: It lacks the five regions of Somaliland.
sudan: It lacks West Kordofan, and misnames parts of Darfur.
tanzania: It lacks Songwe.
the_bahamas: It lacks Grand Cay and Hope Town.
timorleste: It lacks Ataúro, a municipality since 2022.
tunisia: It lacks Ariana.
turkmenistan: It lacks Ashgabat.
turks_and_caicos_islands: ISO 3166-2 has no divisions to check it against.
uganda: It has 112 districts; more than twenty have been made since.
uk: Its local authorities have been reorganised. `uk` has the regions and nations that they form.
united_states_minor_outlying_islands: It lacks Kingman Reef.
yemen: It lacks Socotra Governorate.
