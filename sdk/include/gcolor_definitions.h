// The names of the 64 colours. Each has two macros: the GColor, and its byte for use in a switch or a table.
#pragma once

#define _PBL_COLOR(byte) ((GColor8){.argb = (byte)})

#define GColorClear _PBL_COLOR(GColorClearARGB8)
#define GColorBlack _PBL_COLOR(GColorBlackARGB8)  ///< #000000
#define GColorOxfordBlue _PBL_COLOR(GColorOxfordBlueARGB8)  ///< #000055
#define GColorDukeBlue _PBL_COLOR(GColorDukeBlueARGB8)  ///< #0000AA
#define GColorBlue _PBL_COLOR(GColorBlueARGB8)  ///< #0000FF
#define GColorDarkGreen _PBL_COLOR(GColorDarkGreenARGB8)  ///< #005500
#define GColorMidnightGreen _PBL_COLOR(GColorMidnightGreenARGB8)  ///< #005555
#define GColorCobaltBlue _PBL_COLOR(GColorCobaltBlueARGB8)  ///< #0055AA
#define GColorBlueMoon _PBL_COLOR(GColorBlueMoonARGB8)  ///< #0055FF
#define GColorIslamicGreen _PBL_COLOR(GColorIslamicGreenARGB8)  ///< #00AA00
#define GColorJaegerGreen _PBL_COLOR(GColorJaegerGreenARGB8)  ///< #00AA55
#define GColorTiffanyBlue _PBL_COLOR(GColorTiffanyBlueARGB8)  ///< #00AAAA
#define GColorVividCerulean _PBL_COLOR(GColorVividCeruleanARGB8)  ///< #00AAFF
#define GColorGreen _PBL_COLOR(GColorGreenARGB8)  ///< #00FF00
#define GColorMalachite _PBL_COLOR(GColorMalachiteARGB8)  ///< #00FF55
#define GColorMediumSpringGreen _PBL_COLOR(GColorMediumSpringGreenARGB8)  ///< #00FFAA
#define GColorCyan _PBL_COLOR(GColorCyanARGB8)  ///< #00FFFF
#define GColorBulgarianRose _PBL_COLOR(GColorBulgarianRoseARGB8)  ///< #550000
#define GColorImperialPurple _PBL_COLOR(GColorImperialPurpleARGB8)  ///< #550055
#define GColorIndigo _PBL_COLOR(GColorIndigoARGB8)  ///< #5500AA
#define GColorElectricUltramarine _PBL_COLOR(GColorElectricUltramarineARGB8)  ///< #5500FF
#define GColorArmyGreen _PBL_COLOR(GColorArmyGreenARGB8)  ///< #555500
#define GColorDarkGray _PBL_COLOR(GColorDarkGrayARGB8)  ///< #555555
#define GColorLiberty _PBL_COLOR(GColorLibertyARGB8)  ///< #5555AA
#define GColorVeryLightBlue _PBL_COLOR(GColorVeryLightBlueARGB8)  ///< #5555FF
#define GColorKellyGreen _PBL_COLOR(GColorKellyGreenARGB8)  ///< #55AA00
#define GColorMayGreen _PBL_COLOR(GColorMayGreenARGB8)  ///< #55AA55
#define GColorCadetBlue _PBL_COLOR(GColorCadetBlueARGB8)  ///< #55AAAA
#define GColorPictonBlue _PBL_COLOR(GColorPictonBlueARGB8)  ///< #55AAFF
#define GColorBrightGreen _PBL_COLOR(GColorBrightGreenARGB8)  ///< #55FF00
#define GColorScreaminGreen _PBL_COLOR(GColorScreaminGreenARGB8)  ///< #55FF55
#define GColorMediumAquamarine _PBL_COLOR(GColorMediumAquamarineARGB8)  ///< #55FFAA
#define GColorElectricBlue _PBL_COLOR(GColorElectricBlueARGB8)  ///< #55FFFF
#define GColorDarkCandyAppleRed _PBL_COLOR(GColorDarkCandyAppleRedARGB8)  ///< #AA0000
#define GColorJazzberryJam _PBL_COLOR(GColorJazzberryJamARGB8)  ///< #AA0055
#define GColorPurple _PBL_COLOR(GColorPurpleARGB8)  ///< #AA00AA
#define GColorVividViolet _PBL_COLOR(GColorVividVioletARGB8)  ///< #AA00FF
#define GColorWindsorTan _PBL_COLOR(GColorWindsorTanARGB8)  ///< #AA5500
#define GColorRoseVale _PBL_COLOR(GColorRoseValeARGB8)  ///< #AA5555
#define GColorPurpureus _PBL_COLOR(GColorPurpureusARGB8)  ///< #AA55AA
#define GColorLavenderIndigo _PBL_COLOR(GColorLavenderIndigoARGB8)  ///< #AA55FF
#define GColorLimerick _PBL_COLOR(GColorLimerickARGB8)  ///< #AAAA00
#define GColorBrass _PBL_COLOR(GColorBrassARGB8)  ///< #AAAA55
#define GColorLightGray _PBL_COLOR(GColorLightGrayARGB8)  ///< #AAAAAA
#define GColorBabyBlueEyes _PBL_COLOR(GColorBabyBlueEyesARGB8)  ///< #AAAAFF
#define GColorSpringBud _PBL_COLOR(GColorSpringBudARGB8)  ///< #AAFF00
#define GColorInchworm _PBL_COLOR(GColorInchwormARGB8)  ///< #AAFF55
#define GColorMintGreen _PBL_COLOR(GColorMintGreenARGB8)  ///< #AAFFAA
#define GColorCeleste _PBL_COLOR(GColorCelesteARGB8)  ///< #AAFFFF
#define GColorRed _PBL_COLOR(GColorRedARGB8)  ///< #FF0000
#define GColorFolly _PBL_COLOR(GColorFollyARGB8)  ///< #FF0055
#define GColorFashionMagenta _PBL_COLOR(GColorFashionMagentaARGB8)  ///< #FF00AA
#define GColorMagenta _PBL_COLOR(GColorMagentaARGB8)  ///< #FF00FF
#define GColorOrange _PBL_COLOR(GColorOrangeARGB8)  ///< #FF5500
#define GColorSunsetOrange _PBL_COLOR(GColorSunsetOrangeARGB8)  ///< #FF5555
#define GColorBrilliantRose _PBL_COLOR(GColorBrilliantRoseARGB8)  ///< #FF55AA
#define GColorShockingPink _PBL_COLOR(GColorShockingPinkARGB8)  ///< #FF55FF
#define GColorChromeYellow _PBL_COLOR(GColorChromeYellowARGB8)  ///< #FFAA00
#define GColorRajah _PBL_COLOR(GColorRajahARGB8)  ///< #FFAA55
#define GColorMelon _PBL_COLOR(GColorMelonARGB8)  ///< #FFAAAA
#define GColorRichBrilliantLavender _PBL_COLOR(GColorRichBrilliantLavenderARGB8)  ///< #FFAAFF
#define GColorYellow _PBL_COLOR(GColorYellowARGB8)  ///< #FFFF00
#define GColorIcterine _PBL_COLOR(GColorIcterineARGB8)  ///< #FFFF55
#define GColorPastelYellow _PBL_COLOR(GColorPastelYellowARGB8)  ///< #FFFFAA
#define GColorWhite _PBL_COLOR(GColorWhiteARGB8)  ///< #FFFFFF

#define GColorClearARGB8 ((uint8_t)0x00)
#define GColorBlackARGB8 ((uint8_t)0xc0)
#define GColorOxfordBlueARGB8 ((uint8_t)0xc1)
#define GColorDukeBlueARGB8 ((uint8_t)0xc2)
#define GColorBlueARGB8 ((uint8_t)0xc3)
#define GColorDarkGreenARGB8 ((uint8_t)0xc4)
#define GColorMidnightGreenARGB8 ((uint8_t)0xc5)
#define GColorCobaltBlueARGB8 ((uint8_t)0xc6)
#define GColorBlueMoonARGB8 ((uint8_t)0xc7)
#define GColorIslamicGreenARGB8 ((uint8_t)0xc8)
#define GColorJaegerGreenARGB8 ((uint8_t)0xc9)
#define GColorTiffanyBlueARGB8 ((uint8_t)0xca)
#define GColorVividCeruleanARGB8 ((uint8_t)0xcb)
#define GColorGreenARGB8 ((uint8_t)0xcc)
#define GColorMalachiteARGB8 ((uint8_t)0xcd)
#define GColorMediumSpringGreenARGB8 ((uint8_t)0xce)
#define GColorCyanARGB8 ((uint8_t)0xcf)
#define GColorBulgarianRoseARGB8 ((uint8_t)0xd0)
#define GColorImperialPurpleARGB8 ((uint8_t)0xd1)
#define GColorIndigoARGB8 ((uint8_t)0xd2)
#define GColorElectricUltramarineARGB8 ((uint8_t)0xd3)
#define GColorArmyGreenARGB8 ((uint8_t)0xd4)
#define GColorDarkGrayARGB8 ((uint8_t)0xd5)
#define GColorLibertyARGB8 ((uint8_t)0xd6)
#define GColorVeryLightBlueARGB8 ((uint8_t)0xd7)
#define GColorKellyGreenARGB8 ((uint8_t)0xd8)
#define GColorMayGreenARGB8 ((uint8_t)0xd9)
#define GColorCadetBlueARGB8 ((uint8_t)0xda)
#define GColorPictonBlueARGB8 ((uint8_t)0xdb)
#define GColorBrightGreenARGB8 ((uint8_t)0xdc)
#define GColorScreaminGreenARGB8 ((uint8_t)0xdd)
#define GColorMediumAquamarineARGB8 ((uint8_t)0xde)
#define GColorElectricBlueARGB8 ((uint8_t)0xdf)
#define GColorDarkCandyAppleRedARGB8 ((uint8_t)0xe0)
#define GColorJazzberryJamARGB8 ((uint8_t)0xe1)
#define GColorPurpleARGB8 ((uint8_t)0xe2)
#define GColorVividVioletARGB8 ((uint8_t)0xe3)
#define GColorWindsorTanARGB8 ((uint8_t)0xe4)
#define GColorRoseValeARGB8 ((uint8_t)0xe5)
#define GColorPurpureusARGB8 ((uint8_t)0xe6)
#define GColorLavenderIndigoARGB8 ((uint8_t)0xe7)
#define GColorLimerickARGB8 ((uint8_t)0xe8)
#define GColorBrassARGB8 ((uint8_t)0xe9)
#define GColorLightGrayARGB8 ((uint8_t)0xea)
#define GColorBabyBlueEyesARGB8 ((uint8_t)0xeb)
#define GColorSpringBudARGB8 ((uint8_t)0xec)
#define GColorInchwormARGB8 ((uint8_t)0xed)
#define GColorMintGreenARGB8 ((uint8_t)0xee)
#define GColorCelesteARGB8 ((uint8_t)0xef)
#define GColorRedARGB8 ((uint8_t)0xf0)
#define GColorFollyARGB8 ((uint8_t)0xf1)
#define GColorFashionMagentaARGB8 ((uint8_t)0xf2)
#define GColorMagentaARGB8 ((uint8_t)0xf3)
#define GColorOrangeARGB8 ((uint8_t)0xf4)
#define GColorSunsetOrangeARGB8 ((uint8_t)0xf5)
#define GColorBrilliantRoseARGB8 ((uint8_t)0xf6)
#define GColorShockingPinkARGB8 ((uint8_t)0xf7)
#define GColorChromeYellowARGB8 ((uint8_t)0xf8)
#define GColorRajahARGB8 ((uint8_t)0xf9)
#define GColorMelonARGB8 ((uint8_t)0xfa)
#define GColorRichBrilliantLavenderARGB8 ((uint8_t)0xfb)
#define GColorYellowARGB8 ((uint8_t)0xfc)
#define GColorIcterineARGB8 ((uint8_t)0xfd)
#define GColorPastelYellowARGB8 ((uint8_t)0xfe)
#define GColorWhiteARGB8 ((uint8_t)0xff)
