# How each built-in map differs from its source. A source that is neither here nor in left_out.yaml
# is shipped as it is. Regions are given by their ISO 3166-2 code without the country's prefix.
#
# source    The source's map, if not the one of this name.
# kind      What the regions are called, if not what ISO 3166-2 calls most of them.
# by_name   The source's codes are out of date: take each region's code from its name.
# recode    A feature's code or name, and its region. CODE#2 is the second feature with that code.
#           Features of one region are joined, and `drop` leaves one out.
# join      A region, and the source's regions that now form it.
# former    The joined regions' names are aliases, so that an older table is summed or refused.
# parents   Join the regions into their ISO 3166-2 parents.
# parent_of The parent of a region that ISO 3166-2 does not list, such as a joined one.
# cut       A region, the one to give part of it to (or `drop`), and a polygon round that part.
# specks    Islands that the source lacks, by longitude and latitude.
# insets    Far-off regions, with the longitude and latitude to move them to, and a zoom.
# optional  Regions that are drawn only if they have data.
# unlisted  Codes of ours that ISO 3166-2 lacks. Any other such code stops the script.
# names     English names, where CLDR's is missing, out of date or clumsy.
# translated  By language, the names of regions that CLDR lacks.
# edition_of  The map that has the same country in another year. A released map keeps its regions.
# cldr      The codes under which CLDR has regions' names, where they differ.
# territories  Regions whose names CLDR keeps with the countries', and their codes there.
# short     Abbreviations, or `none`. By default the ISO codes, if they are of letters.
# aliases   Further names and abbreviations, which no other region then has.
# words     Further words that may stand before or after a name.
# numbers   The statistics office's numbers. A code with no number takes the next one.
# forms     The ways in which those numbers are written.
# former_ids  Codes that ISO 3166-2 has withdrawn, as OLD=NEW. Those under `cldr` count as well.
# schemes   Other lists of numbers, written as `numbers` is, in which ISO's numbers mean other regions.
# nuts      The level of Eurostat's NUTS or statistical regions that the regions are.
# groups    The name of a property, and its groups: `parents`, or each group with its regions.

afghanistan:
  recode: {URU#2: DAY, PAR#1: PAN, Paktya: PIA, Paktika: PKA}
albania: {nuts: 3, words: [Qarku, Qark]}
argentina:
  names: {C: Buenos Aires City, B: Buenos Aires}
  short: C=CABA B=PBA
  aliases: {C: [Capital Federal, Ciudad de Buenos Aires], V: ["Tierra del Fuego, Antártida e Islas del Atlántico Sur"]}
  numbers: C=2 B=6 K=10 X=14 W=18 H=22 U=26 E=30 P=34 Y=38 L=42 F=46 M=50 N=54 Q=58 R=62 A=66 J=70 D=74 Z=78 S=82 G=86 T=90 V=94
australia:
  kind: states and territories
  recode: {X02~: drop}
  numbers: NSW VIC QLD SA WA TAS NT ACT
austria:
  nuts: 2
  words: [Land, Bundesland]
  short: 1=Bgld. 2=Ktn. 3=NÖ 4=OÖ 5=Sbg. 6=Stmk. 7=T 8=Vbg. 9=W
belarus:
  names: {HM: Minsk City, MI: Minsk Region, MA: Mahilyow}
  words: [Oblast]
belgium:
  nuts: 2
  groups: {region: parents}
  numbers: VAN=10000 VBR=20001 WBR BRU=4000 VWV=30000 VOV=40000 WHT=50000 WLG=60000 VLI=70000 WLX=80000 WNA=90000
  short: VAN=ANT VBR=VBR WBR=BW BRU=BRU VWV=WVL VOV=OVL WHT=HAI WLG=LIE VLI=LIM WLX=LUX WNA=NAM
  aliases: {BRU: [Bruxelles, Brussel, Brussels-Capital Region]}
belgium-regions:
  source: belgium
  parents: true
  nuts: 1
  numbers: VLG=2000 WAL=3000 BRU=4000
  aliases: {BRU: [Bruxelles, Brussel, Brussels-Capital Region], VLG: [Flemish Region], WAL: [Walloon Region]}
brazil:
  words: [Estado]
  numbers: RO=11 AC AM RR PA AP TO MA=21 PI CE RN PB PE AL SE BA MG=31 ES RJ SP=35 PR=41 SC RS MS=50 MT GO DF
  groups:
    region:
      Norte|North: RO AC AM RR PA AP TO
      Nordeste|Northeast: MA PI CE RN PB PE AL SE BA
      Sudeste|Southeast: MG ES RJ SP
      Sul|South: PR SC RS
      Centro-Oeste|Central-West: MS MT GO DF
bulgaria:
  kind: provinces
  nuts: 3
  names: {22: Sofia City, 23: Sofia Province}
  aliases: {22: [Sofia (stolitsa), Sofia (capital), София (столица), София-град, BG411], 23: [BG412]}
canada:
  kind: provinces and territories
  numbers: NL=10 PE NS NB QC=24 ON=35 MB=46 SK AB BC=59 YT NT NU
  aliases: {NL: [Nfld., Newfoundland], PE: [P.E.I.], QC: [Que.], ON: [Ont.], MB: [Man.], SK: [Sask.], AB: [Alta.], NT: [N.W.T.], NU: [Nvt., Nun.]}
cape-verde: {groups: {region: parents}}
chile:
  numbers: TA AN AT CO VS LI ML BI AR LL AI MA RM LR AP NB
  aliases: {RM: [Metropolitana, Metropolitana de Santiago, Santiago], LI: [O'Higgins], MA: [Magallanes, Magallanes y de la Antártica Chilena], AR: [La Araucanía]}
  names: {LI: O’Higgins, MA: Magallanes, RM: Santiago}
china:
  recode: {91: HK, 71: TW, 92: MO}
  optional: HK MO TW
  territories: {TW: TW}
  names: {HK: Hong Kong, MO: Macao, TW: Taiwan, NM: Inner Mongolia}
  aliases: {HK: [香港, 香港特别行政区], MO: [Macau, 澳门, 澳门特别行政区], TW: [台湾], XZ: [Xizang], NM: [Nei Mongol]}
  words: [Sheng, Shi, Municipality, Autonomous Region, 省, 市]
  numbers: BJ=11 TJ HE SX NM LN=21 JL HL SH=31 JS ZJ AH FJ JX SD HA=41 HB HN GD GX HI CQ=50 SC GZ YN XZ SN=61 GS QH NX XJ TW=71 HK=81 MO
  forms: ["{}", "{}0000"]
  former_ids: 11=BJ 12=TJ 13=HE 14=SX 15=NM 21=LN 22=JL 23=HL 31=SH 32=JS 33=ZJ 34=AH 35=FJ 36=JX 37=SD 41=HA 42=HB 43=HN 44=GD 45=GX 46=HI 50=CQ 51=SC 52=GZ 53=YN 54=XZ 61=SN 62=GS 63=QH 64=NX 65=XJ 71=TW 91=HK 92=MO
  note: Hong Kong, Macao and Taiwan are drawn only if they have data.
colombia:
  recode: {Bogota: DC, X01~: drop}
  names: {DC: Bogotá, SAP: San Andrés and Providencia}
  aliases: {DC: [Bogotá D.C.], SAP: [San Andrés, Archipiélago de San Andrés], VAC: [Valle]}
  insets: {SAP: [-78.3, 11.2, 1]}
  numbers: ANT=5 ATL=8 DC=11 BOL=13 BOY=15 CAL=17 CAQ CAU CES COR=23 CUN=25 CHO=27 HUI=41 LAG=44 MAG=47 MET=50 NAR=52 NSA=54 QUI=63 RIS=66 SAN=68 SUC=70 TOL=73 VAC=76 ARA=81 CAS=85 PUT SAP=88 AMA=91 GUA=94 GUV VAU=97 VID=99
croatia:
  recode: {12#2: 11}
  nuts: 3
  names: {21: Zagreb City, 01: Zagreb County}
cyprus:
  note: Only the districts that the Republic's statistics cover, so Kyrenia is absent.
czechia:
  source: czech_republic
  recode: {PR: 10, ST: 20, JC: 31, PL: 32, KA: 41, US: 42, LI: 51, KR: 52, PA: 53, VY: 63, JM: 64, OL: 71, ZL: 72, MO: 80}
  nuts: 3
  words: [kraj]
  names: {10: Prague, 20: Central Bohemia, 31: South Bohemia, 32: Plzeň, 41: Karlovy Vary, 42: Ústí nad Labem, 51: Liberec, 52: Hradec Králové, 53: Pardubice, 64: South Moravia, 71: Olomouc, 72: Zlín, 80: Moravia-Silesia}
  cldr: {10: PR, 20: ST, 31: JC, 32: PL, 41: KA, 42: US, 51: LI, 52: KR, 53: PA, 63: VY, 64: JM, 71: OL, 72: ZL, 80: MO}
  aliases: {10: [Praha, Hl. m. Praha]}
  short: 10=PHA 20=STČ 31=JHČ 32=PLK 41=KVK 42=ULK 51=LBK 52=HKK 53=PAK 63=VYS 64=JHM 71=OLK 72=ZLK 80=MSK
denmark:
  nuts: 2
  note: The Capital Region and Zealand are due to merge in 2027.
dominican-republic: {groups: {region: parents}}
ecuador:
  recode: {Napo: T, Tungurahua: N}
  insets: {W: [-82.6, 0.6, 0.7]}
estonia:
  by_name: true
  words: [maakond]
  cldr: {45: 44, 50: 49, 52: 51, 56: 57, 60: 59, 64: 65, 68: 67, 71: 70, 79: 78, 81: 82, 87: 86}
fiji: {insets: {R: [177, -16.2, 1]}}
finland:
  territories: {01: AX}
  aliases: {18: [Helsinki-Uusimaa]}
  numbers: &finnish 18 19 17=4 06 11 16 09 02 04 15 13 08 03 12 07 14 05 10 01=21
  forms: ["MK{:02}"]
  schemes: {national: *finnish}
  nuts: 3
france:
  kind: departments
  recode: {GP: 971, MQ: 972, GF: 973, RE: 974, YT: 976}
  former_ids: GP=971 MQ=972 GF=973 RE=974 YT=976
  unlisted: 75
  parent_of: {75: IDF}
  nuts: 3
  territories: {971: GP, 972: MQ, 973: GF, 974: RE, 976: YT}
  names: {75: Paris}
  aliases: {75: [FR-75C, 75C], 973: [Guyane]}
  words: [Département]
  insets: {971: , 972: , 973: , 974: , 976: }
  optional: 971 972 973 974 976
  groups: {region: parents}
  note: Rhône includes the Metropolis of Lyon. Overseas departments are drawn if they have data.
france-regions:
  kind: regions
  names: {GES: Grand Est, NOR: Normandy, PAC: Provence-Alpes-Côte d’Azur, PDL: Pays de la Loire}
  recode: {COR: 20R, GUA: 971, MTQ: 972, GUF: 973, LRE: 974, MAY: 976}
  nuts: 1
  former_ids: GP=971 MQ=972 GF=973 RE=974 YT=976 GUA=971 MTQ=972 GUF=973 LRE=974 MAY=976
  cldr: {20R: COR}
  territories: {971: GP, 972: MQ, 973: GF, 974: RE, 976: YT}
  short: 20R=COR PAC=PACA 971=GP 972=MQ 973=GF 974=RE 976=YT ARA=ARA BFC=BFC BRE=BRE CVL=CVL GES=GES HDF=HDF IDF=IDF NAQ=NAQ NOR=NOR OCC=OCC PDL=PDL
  aliases: {ARA: [AURA], 971: [FRY1], 972: [FRY2], 973: [FRY3, Guyane], 974: [FRY4], 976: [FRY5]}
  numbers: 971=1 972 973 974 976=6 IDF=11 CVL=24 BFC=27 NOR HDF=32 GES=44 PDL=52 BRE NAQ=75 OCC ARA=84 PAC=93 20R
  insets: {971: , 972: , 973: , 974: , 976: }
  optional: 971 972 973 974 976
  note: Overseas regions are drawn if they have data.
germany:
  kind: states
  nuts: 1
  words: [Land, Bundesland, Freistaat, State, Freie Hansestadt, Freie und Hansestadt]
  numbers: SH HH NI HB NW HE RP BW BY SL BE BB MV SN ST TH
  aliases: {NW: [NRW], RP: [RLP], BW: [BaWü], NI: [Nds.], ST: [LSA], MV: [Mecklenburg-Western Pomerania]}
greece:
  recode: {A1: I}
  former_ids: A1=I
  optional: 69
  nuts: 2
  short: none
  aliases: {I: [Attiki, EL30], A: [EL51], B: [EL52], C: [EL53], D: [EL54], E: [EL61], F: [EL62], G: [EL63], H: [EL64], J: [EL65], K: [EL41], L: [EL42], M: [EL43]}
guatemala:
  by_name: true
  recode: {QZ: 09}
  former_ids: GU=01 PR=02 SA=03 CM=04 ES=05 SR=06 SO=07 TO=08 QZ=09 SU=10 RE=11 SM=12 HU=13 QC=14 BV=15 AV=16 PE=17 IZ=18 ZA=19 CQ=20 JA=21 JU=22
guinea: {groups: {region: parents}}
guyana:
  recode: {MA: EB, PM: CU, UD: UT, DE: ES, CU: PM, UT: UD, EB: DE, ES: MA}
hungary:
  join: {GS: SN GY, CS: SD HV, NO: ST, JN: SK, PE: ED, HE: EG, BZ: MI, FE: DU SF, BK: KM, KE: TB, VA: SH, ZA: ZE NK, VE: VM, SO: KV, BA: PS, TO: SS, BE: BC, HB: DE, SZ: NY}
  nuts: 3
  names: {CS: Csongrád-Csanád}
  words: [megye, vármegye]
  note: Cities with county rights are part of their counties.
iceland: {join: {1: 0}}
india:
  kind: states and union territories
  recode: {CT: CG, OR: OD, TG: TS, UT: UK}
  former_ids: DN=DH DD=DH UL=UK
  cldr: {CG: CT, OD: OR, TS: TG, UK: UT}
  names: {AN: Andaman and Nicobar Islands, DH: Dadra and Nagar Haveli and Daman and Diu, LA: Ladakh}
  words: [State, UT, Union Territory]
  aliases:
    AN: [A & N Islands, Andaman and Nicobar]
    CG: [CT, Chattisgarh, Chhatisgarh]
    DH: [DN, DD, DNHDD, DNH and DD, Dadra and Nagar Haveli, D & N Haveli, Daman and Diu, D & N Haveli and Daman & Diu]
    DL: [NCT of Delhi, NCT Delhi, Delhi (NCT), National Capital Territory of Delhi]
    JK: [J&K]
    OD: [OR, Orissa]
    PY: [Pondicherry]
    TS: [TG, Telengana]
    UK: [UT, Uttaranchal]
  groups:
    zone:
      Northern: CH DL HR HP JK LA PB RJ
      Central: CG MP UK UP
      Eastern: BR JH OD WB
      North Eastern|Northeast: AR AS MN ML MZ NL SK TR
      Western: DH GA GJ MH
      Southern: AN AP KA KL LD PY TN TS
  note: "Borders are drawn as they are controlled, not as India claims them: Jammu and Kashmir and Ladakh lack the parts that Pakistan and China hold, and Arunachal Pradesh, which China claims, is whole. Indian law restricts publishing maps that differ from the official one."
iran:
  recode: {02: 04, 01: 03, 03: 24, 19: 01, 16: 12, 17: 05, 05: 16, 10: 06, 31: 28, 30: 09, 13: 11, 06: 18, 23: 22, 21: 02, 12: 20, 11: 19, 28: 26, 22: 00, 04: 10, 08: 14, 18: 17, 14: 07, 15: 08, 24: 13, 20: 15, 25: 21, 26: 25, Tehran: 23, Alborz: 30}
  cldr: {04: 02, 03: 01, 24: 03, 01: 19, 12: 16, 05: 17, 16: 05, 06: 10, 28: 31, 09: 30, 11: 13, 18: 06, 22: 23, 02: 21, 20: 12, 19: 11, 26: 28, 00: 22, 10: 04, 14: 08, 17: 18, 07: 14, 08: 15, 13: 24, 15: 20, 21: 25, 25: 26, 23: 07, 30: 32}
  schemes: {former: 03 04 24 10 16 18 23 14 06=10 19 20 11 07 08 05 12 17 01 15 02 00 22 13 21 25 27 26 29 09 28 30}
israel:
  short: none
  note: The Northern District is drawn with the Golan Heights. The West Bank and Gaza are not drawn.
italy:
  join: {SS: OT, NU: OG, SU: CI VS}
  unlisted: AO
  nuts: 3
  names: {AO: Aosta Valley, SU: South Sardinia}
  aliases: {AO: [Aosta, Valle d'Aosta, Vallée d'Aoste, Valle d'Aosta/Vallée d'Aoste], BZ: [Bozen, Bolzano/Bozen], RE: [Reggio nell'Emilia], RC: [Reggio di Calabria], MB: [Monza e della Brianza], FC: [Forlì]}
  words: [Provincia, P.A., Città metropolitana, Metropolitan City, Provincia autonoma]
  numbers: TO VC NO CN AT AL AO IM SV GE SP VA CO SO MI BG BS PV CR MN BZ TN VR VI BL TV VE PD RO UD GO TS PC PR RE MO BO FE RA FC PU AN MC AP MS LU PT FI LI PI AR SI GR PG TR VT RI RM LT FR CE BN NA AV SA AQ TE PE CH CB FG BA TA BR LE PZ MT CS CZ RC TP PA ME AG CL EN CT RG SR SS NU CA PN IS OR BI LC LO RN PO KR VV VB MB=108 FM BT SU
  groups: {region: parents}
  parent_of: {AO: 23}
  note: Sardinia has the five provinces that ISO 3166-2 lists, from before its reform of 2025. The line between Cagliari and South Sardinia is approximate.
italy-regions:
  nuts: 2
  numbers: 21 23 25 32 34 36 42 45 52 55 57 62 65 67 72 75 77 78 82 88
  short: 21=PIE 23=VDA 25=LOM 32=TAA 34=VEN 36=FVG 42=LIG 45=EMR 52=TOS 55=UMB 57=MAR 62=LAZ 65=ABR 67=MOL 72=CAM 75=PUG 77=BAS 78=CAL 82=SIC 88=SAR
  schemes: {national: 21 23 25 32 34 36 42 45 52 55 57 62 65 67 72 75 77 78 82 88 32 32}
  aliases: {32: [Trentino-Alto Adige/Südtirol], 23: [Valle d'Aosta/Vallée d'Aoste]}
japan:
  names: {01: Hokkaido, 26: Kyoto, 27: Osaka, 28: Hyogo, 39: Kochi, 44: Oita}
  words: [ken, fu, to, Metropolis, 県, 府, 都]
  numbers: 01 02 03 04 05 06 07 08 09 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47
  forms: ["{}000"]
  insets: {47: [131.5, 39.5, 1]}
  groups:
    region:
      Hokkaido: 01
      Tohoku: 02 03 04 05 06 07
      Kanto: 08 09 10 11 12 13 14
      Chubu: 15 16 17 18 19 20 21 22 23
      Kansai|Kinki: 24 25 26 27 28 29 30
      Chugoku: 31 32 33 34 35
      Shikoku: 36 37 38 39
      Kyushu: 40 41 42 43 44 45 46 47
kuwait: {cut: {KU: [drop, "48.2 29, 49 29, 49 30, 48.2 30"]}}  # an island larger than the city
liberia: {recode: {X1~: GP, X2~: RG}}
lithuania: {nuts: 3}
malawi: {recode: {CT#1: KR}, groups: {region: parents}}
malaysia:
  short: 01=JHR 02=KDH 03=KTN 04=MLK 05=NSN 06=PHG 07=PNG 08=PRK 09=PLS 10=SGR 11=TRG 12=SBH 13=SWK 14=KUL 15=LBN 16=PJY
  words: [W.P., Wilayah Persekutuan]
maldives: {recode: {Malé: MLE}}
mauritius:
  join: {PW: BR QB VP CU}
  optional: AG RO
  insets: {RO: [58.05, -20.1, 1], AG: [57.2, -19.95, 1]}
mexico:
  recode: {DIF: CMX, X01~: drop}
  former_ids: DIF=CMX
  names: {CMX: Mexico City, MEX: State of Mexico}
  aliases: {CMX: [Distrito Federal, DF], MEX: [Estado de México, México]}
  words: [Estado]
  numbers: AGU BCN BCS CAM COA COL CHP CHH CMX DUR GUA GRO HID JAL MEX MIC MOR NAY NLE OAX PUE QUE ROO SLP SIN SON TAB TAM TLA VER YUC ZAC
  short: AGU=Ags. BCN=BC BCS=BCS CAM=Camp. COA=Coah. COL=Col. CHP=Chis. CHH=Chih. CMX=CDMX DUR=Dgo. GUA=Gto. GRO=Gro. HID=Hgo. JAL=Jal. MEX=Edomex MIC=Mich. MOR=Mor. NAY=Nay. NLE=NL OAX=Oax. PUE=Pue. QUE=Qro. ROO=Q.Roo SLP=SLP SIN=Sin. SON=Son. TAB=Tab. TAM=Tamps. TLA=Tlax. VER=Ver. YUC=Yuc. ZAC=Zac.
mozambique:
  recode: {L#2: MPM}
  names: {MPM: Maputo City, L: Maputo Province}
  aliases: {MPM: [Cidade de Maputo, Maputo Cidade]}
netherlands:
  nuts: 2
  numbers: GR=20 FR DR OV FL GE UT NH ZH ZE NB LI
  forms: ["{}", "PV{}"]
  words: [Provincie]
  aliases: {FR: [Fryslân]}
new-zealand:
  recode: {X01~: drop, X03~: drop, X04~: drop, X05~: drop, X06~: drop, X07~: drop}
  optional: CIT
  names: {MBH: Marlborough, MWT: Manawatū-Whanganui}
  insets: {CIT: [177.5, -44, 1]}
  numbers: NTL AUK WKO BOP GIS HKB TKI MWT WGN WTC=12 CAN OTA STL TAS NSN MBH
nigeria:
  names: {FC: Federal Capital Territory}
  aliases: {FC: [FCT, Abuja, FCT Abuja], NA: [Nassarawa]}
north-macedonia:
  source: macedonia
  by_name: true
  recode: {Skopje: 810, Brod: 308, Oslomej: 307, Zajas: 307, Drugovo: 307, Vraneštica: 307, Debarca: 304, Strumitsa: 410, Kavadartsi: 104, Mavrovo and Rostusa: 607}
norway:
  recode: {01: 31, 02: 32, 06: 33, 07: 39, 08: 40, 19: 55, 20: 56}
  join: {34: 04 05, 42: 09 10, 46: 12 14, 50: 16 17}
  former: true
  unlisted: 31 32 33 39 40 55 56
  cldr: {31: 01, 32: 02, 33: 06, 39: 07, 40: 08, 55: 19, 56: 20}
  optional: 21
  insets: {21: }
  words: [fylke]
  vintage: 2024
  note: The 15 counties of 2024, joined from the former 19, with Statistics Norway's numbers, and Svalbard.
oman: {recode: {BA: BS, SH: SJ}}
pakistan:
  kind: provinces and territories
  join: {KP: TA}
  optional: GB JK
  names: {JK: Azad Kashmir}
  aliases: {KP: [KPK], IS: [ICT, Islamabad Capital Territory], JK: [AJK], BA: [Baluchistan]}
  note: Azad Kashmir and Gilgit-Baltistan are drawn only if they have data.
palau: {insets: {370: [134.1, 7.3, 1], 050: [134, 7.15, 1]}}
peru:
  kind: departments
  names: {LIM: Lima, CAL: Callao}
  aliases: {LIM: [Lima Metropolitana, Lima Provincias, PE-LMA]}
  words: [Departamento, Department]
  numbers: AMA ANC APU ARE AYA CAJ CAL CUS HUV HUC ICA JUN LAL LAM LIM LOR MDD MOQ PAS PIU PUN SAM TAC TUM UCA
  note: Lima is the whole department, with the metropolitan province.
philippines-regions:
  source: philippines
  recode: {MNL: 00, MAG: 14, Cotabato#1: 14, BCD: NIR, NEC: NIR, NER: NIR, SIG: NIR, SLU: 09, MDE: 07, LAP: 07}
  parents: true
  unlisted: NIR
  schemes: {national: 01 02 03 40 05 06 07 08 09 10 11 12 00 15 14 13 41 NIR 14}
  names: {NIR: Negros Island, 00: Metro Manila, 14: Bangsamoro, 15: Cordillera}
  short: 00=NCR 15=CAR 01=I 02=II 03=III 40=IV-A 41=IV-B 05=V 06=VI NIR=NIR 07=VII 08=VIII 09=IX 10=X 11=XI 12=XII 13=XIII 14=BARMM
  aliases: {14: [Bangsamoro Autonomous Region in Muslim Mindanao, ARMM], NIR: [Negros Island Region]}
  vintage: 2025
  note: Joined from provinces, with the Negros Island Region of 2024 and Sulu in Region IX.
poland:
  recode: {DS: 02, KP: 04, LU: 06, LB: 08, LD: 10, MA: 12, MZ: 14, OP: 16, PK: 18, PD: 20, PM: 22, SL: 24, SK: 26, WN: 28, WP: 30, ZP: 32}
  former_ids: DS=02 KP=04 LU=06 LB=08 LD=10 MA=12 MZ=14 OP=16 PK=18 PD=20 PM=22 SL=24 SK=26 WN=28 WP=30 ZP=32
  kind: voivodeships
  names: {26: Świętokrzyskie}
  nuts: 2
  aliases: {14: [PL9]}
  words: [Voivodeship, Province, województwo, woj.]
  short: 02=DS 04=KP 06=LU 08=LB 10=LD 12=MA 14=MZ 16=OP 18=PK 20=PD 22=PM 24=SL 26=SK 28=WN 30=WP 32=ZP
portugal:
  insets: {20: [-11.2, 39.6, 0.5], 30: [-10.6, 37.6, 1]}
  optional: 20 30
  aliases: {20: [Açores], 30: [Madeira]}
romania: {kind: counties, nuts: 3, words: [Județul, Municipiul]}
russia:
  kind: federal subjects
  cut: {MUR: [KR, "28 66.65, 33.3 66.65, 35.5 65.9, 39 65.3, 39 60, 28 60"]}
  recode: {MOW: MOS, MOS: MOW, Crimea: drop, Sevastopol: drop}
  names: {BU: Buryatia, PRI: Primorye, ZAB: Zabaykalsky Krai, MOW: Moscow, MOS: Moscow Oblast, AL: Altai Republic, ALT: Altai Krai, CE: Chechnya, UD: Udmurtia, CU: Chuvashia, KB: Kabardino-Balkaria, KC: Karachay-Cherkessia, YEV: Jewish Autonomous Oblast}
  words: [Oblast, Region, Krai, Territory, Republic, Autonomous Okrug, область, обл., край, Республика]
  aliases: {SPE: [г. Санкт-Петербург], MOW: [г. Москва], SA: [Yakutia, Республика Саха (Якутия)]}
  note: Crimea and Sevastopol are in `ukraine`. The line between Karelia and Murmansk is approximate.
rwanda: {schemes: {national: 01 05 04 03 02}}
saudi-arabia: {schemes: {national: 01 02 03 05 04 14 07 06 08 09 10 11 12}}
serbia:
  source: republic_of_serbia
  names: {00: Belgrade}
  note: Only the districts that Serbia's statistics cover, so Kosovo is absent.
slovakia: {nuts: 3, short: BL=BA TA=TT TC=TN NI=NR ZI=ZA BC=BB PV=PO KI=KE}
solomon-islands: {recode: {Western: WE}}
south-africa:
  recode: {GT: GP, NL: KZN}
  former_ids: GT=GP NL=KZN
  numbers: WC EC NC FS KZN NW GP MP LP
south-korea:
  source: korea
  kind: provinces and cities
  names: {29: Gwangju}
  aliases: {42: [강원특별자치도, Gangwon State], 45: [전북특별자치도, Jeonbuk], 46: [Jeonnam], 43: [Chungbuk], 44: [Chungnam], 47: [Gyeongbuk], 48: [Gyeongnam]}
  schemes:
    national-statistical: 11=11 26=21 27 28 29 30 31 50=29 41=31 42 43 44 45 46 47 48 49
    national-administrative: 11=11 26=26 27 28 29 30 31 50=36 41=41 42 43 44 45 46 47 48 49=50 42 45
  words: [do, si, Province, Metropolitan City]
  vintage: 2025
  note: "Gwangju and South Jeolla are apart, as they were until July 2026."
south-korea-2026:
  source: korea
  edition_of: south-korea
  kind: provinces and cities
  join: {12: 29 46}
  former: true
  unlisted: 12
  names: {12: Jeonnam-Gwangju}
  translated: {ko: {12: 전남광주}}
  aliases: {12: [전남광주통합특별시, 광주특별시, 광주전남, 광주광역시, 전라남도, Jeonnam, Gwangju-Jeonnam, Jeonnam-Gwangju Special City, Jeonnam-Gwangju Integrated Special City, Gwangju Special City], 42: [강원특별자치도, Gangwon State], 45: [전북특별자치도, Jeonbuk], 43: [Chungbuk], 44: [Chungnam], 47: [Gyeongbuk], 48: [Gyeongnam]}
  schemes:
    national-administrative: 11=11 12 26=26 27 28 30=30 31 50=36 41=41 42 43 44 45 47=47 48 49=50 42 45
  words: [do, si, Province, Metropolitan City]
  note: "Gwangju and South Jeolla are one, as they have been since July 2026. It has the id KR-12, after its national code. Figures for the two need `aggregate: sum`."
spain:
  nuts: 3
  names: {PM: Balearic Islands, NA: Navarre}
  insets: {GC TF: [-8.9, 35.2, 0.8]}
  groups: {region: parents}
  numbers: VI AB A AL AV BA PM B BU CC CA CS CR CO C CU GI GR GU SS H HU J LE L LO LU M MA MU NA OR O P GC PO SA TF S SG SE SO T TE TO V VA BI ZA Z CE ML
  aliases: {C: ["Coruña, A", La Coruña], PM: ["Balears, Illes", Baleares], LO: ["Rioja, La"], GC: ["Palmas, Las"], VI: [Araba/Álava], A: [Alicante/Alacant], CS: [Castellón/Castelló], V: [Valencia/València], SS: [Guipúzcoa], BI: [Vizcaya], GI: [Gerona], L: [Lérida], OR: [Orense]}
spain-regions:
  source: spain
  parents: true
  nuts: 2
  territories: {CN: IC}
  insets: {CN: [-8.9, 35.2, 0.8]}
  names: {NC: Navarre, MD: Madrid, MC: Murcia, VC: Valencia}
  words: [Comunidad, Community, Región, Region]
  numbers: AN AR AS IB CN CB CL CM CT VC EX GA MD MC NC PV RI CE ML
  short: AN=AND AR=ARA AS=AST IB=BAL CN=CAN CB=CNT CL=CyL CM=CLM CT=CAT VC=CV EX=EXT GA=GAL MD=MAD MC=MUR NC=NAV PV=PV RI=RIO CE=CEU ML=MEL
  aliases: {IB: ["Balears, Illes", Baleares], RI: ["Rioja, La"], AS: ["Asturias, Principado de"], MD: ["Madrid, Comunidad de"], MC: ["Murcia, Región de"], NC: ["Navarra, Comunidad Foral de"], VC: [Comunitat Valenciana], CE: [Ciudad de Ceuta], ML: [Ciudad de Melilla]}
sri-lanka: {groups: {province: parents}}
sri-lanka-provinces: {source: sri_lanka, parents: true}
sweden:
  nuts: 3
  words: [län, Region]
  numbers: AB C=3 D E F G H I K M=12 N O S=17 T U W X Y Z AC BD
switzerland:
  nuts: 3
  words: [Kanton, Canton, Cantone]
  numbers: ZH BE LU UR SZ OW NW GL ZG FR SO BS BL SH AR AI SG GR AG TG TI VD VS NE GE JU
  aliases: {AR: [Appenzell A. Rh.], AI: [Appenzell I. Rh.]}
syria: {join: {QU: X01~}}
taiwan:
  kind: counties and cities
  recode: {TPQ: NWT}
  former_ids: TPQ=NWT
  cldr: {CYI: CYQ, CYQ: CYI}
  specks: {LIE: [119.95, 26.16]}
  insets: {KIN: [119.5, 24.4, 1], LIE: [119.9, 25.1, 1]}
  names: {CYI: Chiayi City, CYQ: Chiayi County, HSZ: Hsinchu City, HSQ: Hsinchu County}
  aliases: {TPE: [臺北市], TXG: [臺中市], TNN: [臺南市], TTT: [臺東縣]}
tajikistan: {recode: {X01~: RA}, names: {RA: Districts of Republican Subordination}}
thailand: {words: [จังหวัด, Changwat]}
trinidad-and-tobago: {recode: {RCM: MRC}, join: {TOB: ETO WTO}}
turkey:
  nuts: 3
  groups: {region: turkey-regions}
turkey-regions:
  kind: statistical regions
  prefix: ""
  unlisted: TR1 TR2 TR3 TR4 TR5 TR6 TR7 TR8 TR9 TRA TRB TRC
uk:
  kind: regions and nations
  parents: true
  join: &uk-regions
    NE: NBL NTY STY SND DUR HPL RCC STT DAL MDB GAT NET
    NW: CHW CMA WRL HAL KWL LIV SFT LAN BPL SHN CHE WGN SKP WRT BBD SLF BOL TRF MAN OLD RCH TAM BUR
    YH: NYK ERY KHL NLN NEL YOR DNC ROT SHF CLD KIR LDS BRD WKF BNS
    EM: LIN RUT NTT NTH LEC DBY NGM LCE DER
    WM: SHR HEF STE TFW STS WOR WAR SOL COV BIR SAW DUD WLL WLV
    EE: NFK SFK ESS SOS THR HRT CAM LUT CBF BDF PTE
    LDN: WND MRT WSM KEC HNS EAL HMF RIC LND TWH ENF BNE WFT RDB HAV BEX STN HIL BEN HRW CMD ISL LBH SWK CRY LEW HRY KTT NWM GRE HCK BDG BRY
    SE: KEN MDW ESX BNH WSX HAM POR STH IOW MIK BKM OXF WBK WOK BRC WNM SLG RDG SRY
    SW: GLS DOR BMH POL DEV TOB PLY CON SOM NSM BST SGC IOS SWD BAS WIL
    NIR: DRY STB FER DGN ARM NYM LMV CLR MYL LRN CKF NTA NDN ARD DOW MFT OMH CKT CGV BNB ANT LSB BLY BLA CSR
  unlisted: NE NW YH EM WM EE LDN SE SW
  names: {NE: North East, NW: North West, YH: Yorkshire and the Humber, EM: East Midlands, WM: West Midlands, EE: East of England, LDN: London, SE: South East, SW: South West}
  aliases:
    NE: [E12000001, UKC, TLC, North East England]
    NW: [E12000002, UKD, TLD, North West England]
    YH: [E12000003, UKE, TLE, Yorkshire and Humberside]
    EM: [E12000004, UKF, TLF]
    WM: [E12000005, UKG, TLG]
    EE: [E12000006, UKH, TLH, East, Eastern]
    LDN: [E12000007, UKI, TLI, Greater London]
    SE: [E12000008, UKJ, TLJ, South East England]
    SW: [E12000009, UKK, TLK, South West England]
    WLS: [W92000004, UKL, TLL]
    SCT: [S92000003, UKM, TLM]
    NIR: [N92000002, UKN, TLN, NI]
  groups: {nation: {England: NE NW YH EM WM EE LDN SE SW, Scotland: SCT, Wales: WLS, Northern Ireland: NIR}}
  note: England's nine regions, which have no ISO codes, and the other three nations.
uk-nations:
  source: uk
  kind: nations
  parents: true
  join: *uk-regions
  parent_of: {NE: ENG, NW: ENG, YH: ENG, EM: ENG, WM: ENG, EE: ENG, LDN: ENG, SE: ENG, SW: ENG}
  aliases:
    ENG: [E92000001]
    WLS: [W92000004, UKL, TLL]
    SCT: [S92000003, UKM, TLM]
    NIR: [N92000002, UKN, TLN, NI]
  note: England, Scotland, Wales and Northern Ireland. `uk` divides England into its regions.
ukraine:
  names: {30: Kyiv City, 32: Kyiv Oblast, 05: Vinnytsia, 07: Volyn, 09: Luhansk, 12: Dnipropetrovsk, 14: Donetsk, 18: Zhytomyr, 23: Zaporizhzhia, 26: Ivano-Frankivsk, 35: Kirovohrad, 46: Lviv, 48: Mykolaiv, 51: Odesa, 53: Poltava, 56: Rivne, 59: Sumy, 61: Ternopil, 63: Kharkiv, 65: Kherson, 68: Khmelnytskyi, 71: Cherkasy, 74: Chernihiv, 77: Chernivtsi}
  words: [Oblast, область, обл.]
  aliases: {30: [м. Київ]}
  numbers: 43=1 09=44 77=73 30=80 40=85
  note: Within its internationally recognised borders.
united-arab-emirates: {recode: {X01~: drop, X02~: drop}}
uzbekistan: {names: {TK: Tashkent City, TO: Tashkent Region}}
venezuela: {recode: {X01~: drop}, short: none, optional: W, aliases: {X: [Vargas, La Guaira]}, names: {A: Capital District, X: La Guaira}}
vietnam:
  kind: provinces and cities
  join: {07: 03, 02: 06, 69: 53, 68: 70 14, 56: 54, 66: 20, HP: 61, 18: 63 67, 25: 24, DN: 27, 29: 28, 30: 31, 34: 36, 35: 72 40, 33: 32, SG: 57 43, 39: 58, 37: 41, CT: 52 73, 49: 50 51, 45: 46, 59: 55, 44: 47}
  former: true
  names: {26: Huế}
  schemes: {national: HN 04=4 07=8 71=11 01 05=14 02 69=19 09 13=22 56=24 68 HP=31 66=33 18=37 21 22=40 23=42 25=44 26=46 DN=48 29=51 30 34=56 33=66 35=68 39=75 SG=79 37 45=82 49=86 44=91 CT 59=96}
  words: [Tỉnh, Thành phố, TP.]
  aliases: {SG: [TP.HCM, HCMC, Hồ Chí Minh]}
  vintage: 2025
  note: "The 34 units of July 2025, each with the ISO code of the former province whose name it kept. Figures for the former 63 need `aggregate: sum`."
zambia: {schemes: {national: 02 08 03 04 09 10 05 06 07 01}}
