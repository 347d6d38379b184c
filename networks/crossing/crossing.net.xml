<?xml version="1.0" encoding="UTF-8"?>
<net version="1.20" junctionCornerDetail="5" limitTurnSpeed="5.50" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/net_file.xsd">

    <location netOffset="620.00,590.00" convBoundary="0.00,0.00,1180.00,1250.00" origBoundary="-620.00,-590.00,560.00,660.00" projParameter="!"/>

    <edge id=":A_0" function="internal">
        <lane id=":A_0_0" index="0" speed="7.33" length="11.73" shape="238.40,603.60 238.05,599.75 237.00,597.00 235.25,595.35 232.80,594.80"/>
    </edge>
    <edge id=":A_1" function="internal">
        <lane id=":A_1_0" index="0" speed="11.11" length="27.20" shape="238.40,603.60 238.40,576.40"/>
    </edge>
    <edge id=":A_2" function="internal">
        <lane id=":A_2_0" index="0" speed="9.32" length="7.05" shape="238.40,603.60 238.95,596.95 239.08,596.59"/>
    </edge>
    <edge id=":A_14" function="internal">
        <lane id=":A_14_0" index="0" speed="9.32" length="12.57" shape="239.08,596.59 240.60,592.20 243.35,589.35 247.20,588.40"/>
    </edge>
    <edge id=":A_3" function="internal">
        <lane id=":A_3_0" index="0" speed="6.51" length="9.03" shape="247.20,598.00 244.75,598.35 243.00,599.40 241.95,601.15 241.60,603.60"/>
    </edge>
    <edge id=":A_4" function="internal">
        <lane id=":A_4_0" index="0" speed="13.89" length="14.86" shape="247.20,598.00 242.88,597.50 240.00,596.40 237.12,595.30 232.80,594.80"/>
        <lane id=":A_4_1" index="1" speed="13.89" length="14.86" shape="247.20,594.80 242.88,594.30 240.00,593.20 237.12,592.10 232.80,591.60"/>
    </edge>
    <edge id=":A_6" function="internal">
        <lane id=":A_6_0" index="0" speed="9.32" length="3.97" shape="247.20,591.60 243.35,590.65"/>
    </edge>
    <edge id=":A_15" function="internal">
        <lane id=":A_15_0" index="0" speed="9.32" length="15.66" shape="243.35,590.65 240.60,587.80 238.95,583.05 238.40,576.40"/>
    </edge>
    <edge id=":A_7" function="internal">
        <lane id=":A_7_0" index="0" speed="7.33" length="11.73" shape="241.60,576.40 241.95,580.25 243.00,583.00 244.75,584.65 247.20,585.20"/>
    </edge>
    <edge id=":A_8" function="internal">
        <lane id=":A_8_0" index="0" speed="11.11" length="27.20" shape="241.60,576.40 241.60,603.60"/>
    </edge>
    <edge id=":A_9" function="internal">
        <lane id=":A_9_0" index="0" speed="9.32" length="7.05" shape="241.60,576.40 241.05,583.05 240.92,583.41"/>
    </edge>
    <edge id=":A_16" function="internal">
        <lane id=":A_16_0" index="0" speed="9.32" length="12.57" shape="240.92,583.41 239.40,587.80 236.65,590.65 232.80,591.60"/>
    </edge>
    <edge id=":A_10" function="internal">
        <lane id=":A_10_0" index="0" speed="6.51" length="9.03" shape="232.80,582.00 235.25,581.65 237.00,580.60 238.05,578.85 238.40,576.40"/>
    </edge>
    <edge id=":A_11" function="internal">
        <lane id=":A_11_0" index="0" speed="13.89" length="14.86" shape="232.80,582.00 237.12,582.50 240.00,583.60 242.88,584.70 247.20,585.20"/>
        <lane id=":A_11_1" index="1" speed="13.89" length="14.86" shape="232.80,585.20 237.12,585.70 240.00,586.80 242.88,587.90 247.20,588.40"/>
    </edge>
    <edge id=":A_13" function="internal">
        <lane id=":A_13_0" index="0" speed="9.32" length="3.97" shape="232.80,588.40 236.65,589.35"/>
    </edge>
    <edge id=":A_17" function="internal">
        <lane id=":A_17_0" index="0" speed="9.32" length="15.66" shape="236.65,589.35 239.40,592.20 241.05,596.95 241.60,603.60"/>
    </edge>
    <edge id=":A_C.fork_0" function="internal">
        <lane id=":A_C.fork_0_0" index="0" speed="13.89" length="8.54" shape="566.00,585.20 568.46,584.70 570.00,583.60 571.54,582.50 574.00,582.00"/>
        <lane id=":A_C.fork_0_1" index="1" speed="13.89" length="8.54" shape="566.00,588.40 568.46,587.90 570.00,586.80 571.54,585.70 574.00,585.20"/>
        <lane id=":A_C.fork_0_2" index="2" speed="13.89" length="8.54" shape="566.00,588.40 574.00,588.40"/>
    </edge>
    <edge id=":B_0" function="internal">
        <lane id=":B_0_0" index="0" speed="7.33" length="11.73" shape="928.40,603.60 928.05,599.75 927.00,597.00 925.25,595.35 922.80,594.80"/>
    </edge>
    <edge id=":B_1" function="internal">
        <lane id=":B_1_0" index="0" speed="11.11" length="27.20" shape="928.40,603.60 928.40,576.40"/>
    </edge>
    <edge id=":B_2" function="internal">
        <lane id=":B_2_0" index="0" speed="9.32" length="7.05" shape="928.40,603.60 928.95,596.95 929.08,596.59"/>
    </edge>
    <edge id=":B_14" function="internal">
        <lane id=":B_14_0" index="0" speed="9.32" length="12.57" shape="929.08,596.59 930.60,592.20 933.35,589.35 937.20,588.40"/>
    </edge>
    <edge id=":B_3" function="internal">
        <lane id=":B_3_0" index="0" speed="6.51" length="9.03" shape="937.20,598.00 934.75,598.35 933.00,599.40 931.95,601.15 931.60,603.60"/>
    </edge>
    <edge id=":B_4" function="internal">
        <lane id=":B_4_0" index="0" speed="13.89" length="14.86" shape="937.20,598.00 932.88,597.50 930.00,596.40 927.12,595.30 922.80,594.80"/>
        <lane id=":B_4_1" index="1" speed="13.89" length="14.86" shape="937.20,594.80 932.88,594.30 930.00,593.20 927.12,592.10 922.80,591.60"/>
    </edge>
    <edge id=":B_6" function="internal">
        <lane id=":B_6_0" index="0" speed="9.32" length="3.97" shape="937.20,591.60 933.35,590.65"/>
    </edge>
    <edge id=":B_15" function="internal">
        <lane id=":B_15_0" index="0" speed="9.32" length="15.66" shape="933.35,590.65 930.60,587.80 928.95,583.05 928.40,576.40"/>
    </edge>
    <edge id=":B_7" function="internal">
        <lane id=":B_7_0" index="0" speed="7.33" length="11.73" shape="931.60,576.40 931.95,580.25 933.00,583.00 934.75,584.65 937.20,585.20"/>
    </edge>
    <edge id=":B_8" function="internal">
        <lane id=":B_8_0" index="0" speed="11.11" length="27.20" shape="931.60,576.40 931.60,603.60"/>
    </edge>
    <edge id=":B_9" function="internal">
        <lane id=":B_9_0" index="0" speed="9.32" length="7.05" shape="931.60,576.40 931.05,583.05 930.92,583.41"/>
    </edge>
    <edge id=":B_16" function="internal">
        <lane id=":B_16_0" index="0" speed="9.32" length="12.57" shape="930.92,583.41 929.40,587.80 926.65,590.65 922.80,591.60"/>
    </edge>
    <edge id=":B_10" function="internal">
        <lane id=":B_10_0" index="0" speed="6.51" length="9.03" shape="922.80,582.00 925.25,581.65 927.00,580.60 928.05,578.85 928.40,576.40"/>
    </edge>
    <edge id=":B_11" function="internal">
        <lane id=":B_11_0" index="0" speed="13.89" length="14.86" shape="922.80,582.00 927.12,582.50 930.00,583.60 932.88,584.70 937.20,585.20"/>
        <lane id=":B_11_1" index="1" speed="13.89" length="14.86" shape="922.80,585.20 927.12,585.70 930.00,586.80 932.88,587.90 937.20,588.40"/>
    </edge>
    <edge id=":B_13" function="internal">
        <lane id=":B_13_0" index="0" speed="9.32" length="3.97" shape="922.80,588.40 926.65,589.35"/>
    </edge>
    <edge id=":B_17" function="internal">
        <lane id=":B_17_0" index="0" speed="9.32" length="15.66" shape="926.65,589.35 929.40,592.20 931.05,596.95 931.60,603.60"/>
    </edge>
    <edge id=":B_C.fork_0" function="internal">
        <lane id=":B_C.fork_0_0" index="0" speed="13.89" length="8.54" shape="674.00,594.80 671.54,595.30 670.00,596.40 668.46,597.50 666.00,598.00"/>
        <lane id=":B_C.fork_0_1" index="1" speed="13.89" length="8.54" shape="674.00,591.60 671.54,592.10 670.00,593.20 668.46,594.30 666.00,594.80"/>
        <lane id=":B_C.fork_0_2" index="2" speed="13.89" length="8.54" shape="674.00,591.60 666.00,591.60"/>
    </edge>
    <edge id=":C_0" function="internal">
        <lane id=":C_0_0" index="0" speed="7.33" length="11.73" shape="612.00,603.60 611.65,599.75 610.60,597.00 608.85,595.35 606.40,594.80"/>
    </edge>
    <edge id=":C_1" function="internal">
        <lane id=":C_1_0" index="0" speed="13.89" length="27.43" shape="612.00,603.60 612.50,594.98 613.60,588.61 614.70,582.94 615.20,576.40"/>
        <lane id=":C_1_1" index="1" speed="13.89" length="27.43" shape="615.20,603.60 615.70,594.98 616.80,588.61 617.90,582.94 618.40,576.40"/>
    </edge>
    <edge id=":C_3" function="internal">
        <lane id=":C_3_0" index="0" speed="10.36" length="7.16" shape="618.40,603.60 619.35,596.95 619.58,596.57"/>
    </edge>
    <edge id=":C_16" function="internal">
        <lane id=":C_16_0" index="0" speed="10.36" length="17.36" shape="619.58,596.57 622.20,592.20 626.95,589.35 633.60,588.40"/>
    </edge>
    <edge id=":C_4" function="internal">
        <lane id=":C_4_0" index="0" speed="7.33" length="11.73" shape="633.60,598.00 629.75,598.35 627.00,599.40 625.35,601.15 624.80,603.60"/>
    </edge>
    <edge id=":C_5" function="internal">
        <lane id=":C_5_0" index="0" speed="13.89" length="27.43" shape="633.60,598.00 624.98,597.50 618.61,596.40 612.94,595.30 606.40,594.80"/>
        <lane id=":C_5_1" index="1" speed="13.89" length="27.43" shape="633.60,594.80 624.98,594.30 618.61,593.20 612.94,592.10 606.40,591.60"/>
    </edge>
    <edge id=":C_7" function="internal">
        <lane id=":C_7_0" index="0" speed="10.36" length="7.16" shape="633.60,591.60 626.95,590.65 626.57,590.42"/>
    </edge>
    <edge id=":C_17" function="internal">
        <lane id=":C_17_0" index="0" speed="10.36" length="17.36" shape="626.57,590.42 622.20,587.80 619.35,583.05 618.40,576.40"/>
    </edge>
    <edge id=":C_8" function="internal">
        <lane id=":C_8_0" index="0" speed="7.33" length="11.73" shape="628.00,576.40 628.35,580.25 629.40,583.00 631.15,584.65 633.60,585.20"/>
    </edge>
    <edge id=":C_9" function="internal">
        <lane id=":C_9_0" index="0" speed="13.89" length="27.43" shape="628.00,576.40 627.50,585.02 626.40,591.39 625.30,597.06 624.80,603.60"/>
        <lane id=":C_9_1" index="1" speed="13.89" length="27.43" shape="624.80,576.40 624.30,585.02 623.20,591.39 622.10,597.06 621.60,603.60"/>
    </edge>
    <edge id=":C_11" function="internal">
        <lane id=":C_11_0" index="0" speed="10.36" length="7.16" shape="621.60,576.40 620.65,583.05 620.42,583.43"/>
    </edge>
    <edge id=":C_18" function="internal">
        <lane id=":C_18_0" index="0" speed="10.36" length="17.36" shape="620.42,583.43 617.80,587.80 613.05,590.65 606.40,591.60"/>
    </edge>
    <edge id=":C_12" function="internal">
        <lane id=":C_12_0" index="0" speed="7.33" length="11.73" shape="606.40,582.00 610.25,581.65 613.00,580.60 614.65,578.85 615.20,576.40"/>
    </edge>
    <edge id=":C_13" function="internal">
        <lane id=":C_13_0" index="0" speed="13.89" length="27.43" shape="606.40,582.00 615.02,582.50 621.39,583.60 627.06,584.70 633.60,585.20"/>
        <lane id=":C_13_1" index="1" speed="13.89" length="27.43" shape="606.40,585.20 615.02,585.70 621.39,586.80 627.06,587.90 633.60,588.40"/>
    </edge>
    <edge id=":C_15" function="internal">
        <lane id=":C_15_0" index="0" speed="10.36" length="7.16" shape="606.40,588.40 613.05,589.35 613.43,589.58"/>
    </edge>
    <edge id=":C_19" function="internal">
        <lane id=":C_19_0" index="0" speed="10.36" length="17.36" shape="613.43,589.58 617.80,592.20 620.65,596.95 621.60,603.60"/>
    </edge>
    <edge id=":C_A.fork_0" function="internal">
        <lane id=":C_A.fork_0_0" index="0" speed="13.89" length="8.54" shape="294.00,594.80 291.54,595.30 290.00,596.40 288.46,597.50 286.00,598.00"/>
        <lane id=":C_A.fork_0_1" index="1" speed="13.89" length="8.54" shape="294.00,591.60 291.54,592.10 290.00,593.20 288.46,594.30 286.00,594.80"/>
        <lane id=":C_A.fork_0_2" index="2" speed="13.89" length="8.54" shape="294.00,591.60 286.00,591.60"/>
    </edge>
    <edge id=":C_B.fork_0" function="internal">
        <lane id=":C_B.fork_0_0" index="0" speed="13.89" length="8.54" shape="876.00,585.20 878.46,584.70 880.00,583.60 881.54,582.50 884.00,582.00"/>
        <lane id=":C_B.fork_0_1" index="1" speed="13.89" length="8.54" shape="876.00,588.40 878.46,587.90 880.00,586.80 881.54,585.70 884.00,585.20"/>
        <lane id=":C_B.fork_0_2" index="2" speed="13.89" length="8.54" shape="876.00,588.40 884.00,588.40"/>
    </edge>
    <edge id=":C_D.fork_0" function="internal">
        <lane id=":C_D.fork_0_0" index="0" speed="13.89" length="8.54" shape="615.20,304.00 614.70,301.54 613.60,300.00 612.50,298.46 612.00,296.00"/>
        <lane id=":C_D.fork_0_1" index="1" speed="13.89" length="8.54" shape="618.40,304.00 617.90,301.54 616.80,300.00 615.70,298.46 615.20,296.00"/>
        <lane id=":C_D.fork_0_2" index="2" speed="13.89" length="8.54" shape="618.40,304.00 618.40,296.00"/>
    </edge>
    <edge id=":C_F.fork_0" function="internal">
        <lane id=":C_F.fork_0_0" index="0" speed="13.89" length="8.54" shape="624.80,956.00 625.30,958.46 626.40,960.00 627.50,961.54 628.00,964.00"/>
        <lane id=":C_F.fork_0_1" index="1" speed="13.89" length="8.54" shape="621.60,956.00 622.10,958.46 623.20,960.00 624.30,961.54 624.80,964.00"/>
        <lane id=":C_F.fork_0_2" index="2" speed="13.89" length="8.54" shape="621.60,956.00 621.60,964.00"/>
    </edge>
    <edge id=":D_0" function="internal">
        <lane id=":D_0_0" index="0" speed="6.51" length="9.03" shape="612.00,257.20 611.65,254.75 610.60,253.00 608.85,251.95 606.40,251.60"/>
    </edge>
    <edge id=":D_1" function="internal">
        <lane id=":D_1_0" index="0" speed="13.89" length="14.86" shape="612.00,257.20 612.50,252.88 613.60,250.00 614.70,247.12 615.20,242.80"/>
        <lane id=":D_1_1" index="1" speed="13.89" length="14.86" shape="615.20,257.20 615.70,252.88 616.80,250.00 617.90,247.12 618.40,242.80"/>
    </edge>
    <edge id=":D_3" function="internal">
        <lane id=":D_3_0" index="0" speed="9.32" length="3.97" shape="618.40,257.20 619.35,253.35"/>
    </edge>
    <edge id=":D_14" function="internal">
        <lane id=":D_14_0" index="0" speed="9.32" length="15.66" shape="619.35,253.35 622.20,250.60 626.95,248.95 633.60,248.40"/>
    </edge>
    <edge id=":D_4" function="internal">
        <lane id=":D_4_0" index="0" speed="7.33" length="11.73" shape="633.60,251.60 629.75,251.95 627.00,253.00 625.35,254.75 624.80,257.20"/>
    </edge>
    <edge id=":D_5" function="internal">
        <lane id=":D_5_0" index="0" speed="11.11" length="27.20" shape="633.60,251.60 606.40,251.60"/>
    </edge>
    <edge id=":D_6" function="internal">
        <lane id=":D_6_0" index="0" speed="9.32" length="7.05" shape="633.60,251.60 626.95,251.05 626.59,250.92"/>
    </edge>
    <edge id=":D_15" function="internal">
        <lane id=":D_15_0" index="0" speed="9.32" length="12.57" shape="626.59,250.92 622.20,249.40 619.35,246.65 618.40,242.80"/>
    </edge>
    <edge id=":D_7" function="internal">
        <lane id=":D_7_0" index="0" speed="6.51" length="9.03" shape="628.00,242.80 628.35,245.25 629.40,247.00 631.15,248.05 633.60,248.40"/>
    </edge>
    <edge id=":D_8" function="internal">
        <lane id=":D_8_0" index="0" speed="13.89" length="14.86" shape="628.00,242.80 627.50,247.12 626.40,250.00 625.30,252.88 624.80,257.20"/>
        <lane id=":D_8_1" index="1" speed="13.89" length="14.86" shape="624.80,242.80 624.30,247.12 623.20,250.00 622.10,252.88 621.60,257.20"/>
    </edge>
    <edge id=":D_10" function="internal">
        <lane id=":D_10_0" index="0" speed="9.32" length="3.97" shape="621.60,242.80 620.65,246.65"/>
    </edge>
    <edge id=":D_16" function="internal">
        <lane id=":D_16_0" index="0" speed="9.32" length="15.66" shape="620.65,246.65 617.80,249.40 613.05,251.05 606.40,251.60"/>
    </edge>
    <edge id=":D_11" function="internal">
        <lane id=":D_11_0" index="0" speed="7.33" length="11.73" shape="606.40,248.40 610.25,248.05 613.00,247.00 614.65,245.25 615.20,242.80"/>
    </edge>
    <edge id=":D_12" function="internal">
        <lane id=":D_12_0" index="0" speed="11.11" length="27.20" shape="606.40,248.40 633.60,248.40"/>
    </edge>
    <edge id=":D_13" function="internal">
        <lane id=":D_13_0" index="0" speed="9.32" length="7.05" shape="606.40,248.40 613.05,248.95 613.41,249.08"/>
    </edge>
    <edge id=":D_17" function="internal">
        <lane id=":D_17_0" index="0" speed="9.32" length="12.57" shape="613.41,249.08 617.80,250.60 620.65,253.35 621.60,257.20"/>
    </edge>
    <edge id=":D_C.fork_0" function="internal">
        <lane id=":D_C.fork_0_0" index="0" speed="13.89" length="8.54" shape="624.80,536.00 625.30,538.46 626.40,540.00 627.50,541.54 628.00,544.00"/>
        <lane id=":D_C.fork_0_1" index="1" speed="13.89" length="8.54" shape="621.60,536.00 622.10,538.46 623.20,540.00 624.30,541.54 624.80,544.00"/>
        <lane id=":D_C.fork_0_2" index="2" speed="13.89" length="8.54" shape="621.60,536.00 621.60,544.00"/>
    </edge>
    <edge id=":E_B.fork_0" function="internal">
        <lane id=":E_B.fork_0_0" index="0" speed="13.89" length="8.54" shape="984.00,594.80 981.54,595.30 980.00,596.40 978.46,597.50 976.00,598.00"/>
        <lane id=":E_B.fork_0_1" index="1" speed="13.89" length="8.54" shape="984.00,591.60 981.54,592.10 980.00,593.20 978.46,594.30 976.00,594.80"/>
        <lane id=":E_B.fork_0_2" index="2" speed="13.89" length="8.54" shape="984.00,591.60 976.00,591.60"/>
    </edge>
    <edge id=":F_0" function="internal">
        <lane id=":F_0_0" index="0" speed="6.51" length="9.03" shape="612.00,1017.20 611.65,1014.75 610.60,1013.00 608.85,1011.95 606.40,1011.60"/>
    </edge>
    <edge id=":F_1" function="internal">
        <lane id=":F_1_0" index="0" speed="13.89" length="14.86" shape="612.00,1017.20 612.50,1012.88 613.60,1010.00 614.70,1007.12 615.20,1002.80"/>
        <lane id=":F_1_1" index="1" speed="13.89" length="14.86" shape="615.20,1017.20 615.70,1012.88 616.80,1010.00 617.90,1007.12 618.40,1002.80"/>
    </edge>
    <edge id=":F_3" function="internal">
        <lane id=":F_3_0" index="0" speed="9.32" length="3.97" shape="618.40,1017.20 619.35,1013.35"/>
    </edge>
    <edge id=":F_14" function="internal">
        <lane id=":F_14_0" index="0" speed="9.32" length="15.66" shape="619.35,1013.35 622.20,1010.60 626.95,1008.95 633.60,1008.40"/>
    </edge>
    <edge id=":F_4" function="internal">
        <lane id=":F_4_0" index="0" speed="7.33" length="11.73" shape="633.60,1011.60 629.75,1011.95 627.00,1013.00 625.35,1014.75 624.80,1017.20"/>
    </edge>
    <edge id=":F_5" function="internal">
        <lane id=":F_5_0" index="0" speed="11.11" length="27.20" shape="633.60,1011.60 606.40,1011.60"/>
    </edge>
    <edge id=":F_6" function="internal">
        <lane id=":F_6_0" index="0" speed="9.32" length="7.05" shape="633.60,1011.60 626.95,1011.05 626.59,1010.92"/>
    </edge>
    <edge id=":F_15" function="internal">
        <lane id=":F_15_0" index="0" speed="9.32" length="12.57" shape="626.59,1010.92 622.20,1009.40 619.35,1006.65 618.40,1002.80"/>
    </edge>
    <edge id=":F_7" function="internal">
        <lane id=":F_7_0" index="0" speed="6.51" length="9.03" shape="628.00,1002.80 628.35,1005.25 629.40,1007.00 631.15,1008.05 633.60,1008.40"/>
    </edge>
    <edge id=":F_8" function="internal">
        <lane id=":F_8_0" index="0" speed="13.89" length="14.86" shape="628.00,1002.80 627.50,1007.12 626.40,1010.00 625.30,1012.88 624.80,1017.20"/>
        <lane id=":F_8_1" index="1" speed="13.89" length="14.86" shape="624.80,1002.80 624.30,1007.12 623.20,1010.00 622.10,1012.88 621.60,1017.20"/>
    </edge>
    <edge id=":F_10" function="internal">
        <lane id=":F_10_0" index="0" speed="9.32" length="3.97" shape="621.60,1002.80 620.65,1006.65"/>
    </edge>
    <edge id=":F_16" function="internal">
        <lane id=":F_16_0" index="0" speed="9.32" length="15.66" shape="620.65,1006.65 617.80,1009.40 613.05,1011.05 606.40,1011.60"/>
    </edge>
    <edge id=":F_11" function="internal">
        <lane id=":F_11_0" index="0" speed="7.33" length="11.73" shape="606.40,1008.40 610.25,1008.05 613.00,1007.00 614.65,1005.25 615.20,1002.80"/>
    </edge>
    <edge id=":F_12" function="internal">
        <lane id=":F_12_0" index="0" speed="11.11" length="27.20" shape="606.40,1008.40 633.60,1008.40"/>
    </edge>
    <edge id=":F_13" function="internal">
        <lane id=":F_13_0" index="0" speed="9.32" length="7.05" shape="606.40,1008.40 613.05,1008.95 613.41,1009.08"/>
    </edge>
    <edge id=":F_17" function="internal">
        <lane id=":F_17_0" index="0" speed="9.32" length="12.57" shape="613.41,1009.08 617.80,1010.60 620.65,1013.35 621.60,1017.20"/>
    </edge>
    <edge id=":F_C.fork_0" function="internal">
        <lane id=":F_C.fork_0_0" index="0" speed="13.89" length="8.54" shape="615.20,644.00 614.70,641.54 613.60,640.00 612.50,638.46 612.00,636.00"/>
        <lane id=":F_C.fork_0_1" index="1" speed="13.89" length="8.54" shape="618.40,644.00 617.90,641.54 616.80,640.00 615.70,638.46 615.20,636.00"/>
        <lane id=":F_C.fork_0_2" index="2" speed="13.89" length="8.54" shape="618.40,644.00 618.40,636.00"/>
    </edge>
    <edge id=":N_F.fork_0" function="internal">
        <lane id=":N_F.fork_0_0" index="0" speed="13.89" length="8.54" shape="615.20,1064.00 614.70,1061.54 613.60,1060.00 612.50,1058.46 612.00,1056.00"/>
        <lane id=":N_F.fork_0_1" index="1" speed="13.89" length="8.54" shape="618.40,1064.00 617.90,1061.54 616.80,1060.00 615.70,1058.46 615.20,1056.00"/>
        <lane id=":N_F.fork_0_2" index="2" speed="13.89" length="8.54" shape="618.40,1064.00 618.40,1056.00"/>
    </edge>
    <edge id=":S_D.fork_0" function="internal">
        <lane id=":S_D.fork_0_0" index="0" speed="13.89" length="8.54" shape="624.80,196.00 625.30,198.46 626.40,200.00 627.50,201.54 628.00,204.00"/>
        <lane id=":S_D.fork_0_1" index="1" speed="13.89" length="8.54" shape="621.60,196.00 622.10,198.46 623.20,200.00 624.30,201.54 624.80,204.00"/>
        <lane id=":S_D.fork_0_2" index="2" speed="13.89" length="8.54" shape="621.60,196.00 621.60,204.00"/>
    </edge>
    <edge id=":W_A.fork_0" function="internal">
        <lane id=":W_A.fork_0_0" index="0" speed="13.89" length="8.54" shape="186.00,585.20 188.46,584.70 190.00,583.60 191.54,582.50 194.00,582.00"/>
        <lane id=":W_A.fork_0_1" index="1" speed="13.89" length="8.54" shape="186.00,588.40 188.46,587.90 190.00,586.80 191.54,585.70 194.00,585.20"/>
        <lane id=":W_A.fork_0_2" index="2" speed="13.89" length="8.54" shape="186.00,588.40 194.00,588.40"/>
    </edge>

    <edge id="A_An" from="A" to="An" priority="-1">
        <lane id="A_An_0" index="0" speed="11.11" length="136.40" shape="241.60,603.60 241.60,740.00"/>
    </edge>
    <edge id="A_As" from="A" to="As" priority="-1">
        <lane id="A_As_0" index="0" speed="11.11" length="136.40" shape="238.40,576.40 238.40,440.00"/>
    </edge>
    <edge id="A_C" from="A" to="A_C.fork" priority="-1">
        <lane id="A_C_0" index="0" speed="13.89" length="318.80" shape="247.20,585.20 566.00,585.20"/>
        <lane id="A_C_1" index="1" speed="13.89" length="318.80" shape="247.20,588.40 566.00,588.40"/>
    </edge>
    <edge id="A_C.pocket" from="A_C.fork" to="C" priority="-1">
        <lane id="A_C.pocket_0" index="0" speed="13.89" length="32.40" shape="574.00,582.00 606.40,582.00"/>
        <lane id="A_C.pocket_1" index="1" speed="13.89" length="32.40" shape="574.00,585.20 606.40,585.20"/>
        <lane id="A_C.pocket_2" index="2" speed="13.89" length="32.40" shape="574.00,588.40 606.40,588.40"/>
    </edge>
    <edge id="A_W" from="A" to="W" priority="-1">
        <lane id="A_W_0" index="0" speed="13.89" length="232.80" shape="232.80,594.80 0.00,594.80"/>
        <lane id="A_W_1" index="1" speed="13.89" length="232.80" shape="232.80,591.60 0.00,591.60"/>
    </edge>
    <edge id="An_A" from="An" to="A" priority="-1">
        <lane id="An_A_0" index="0" speed="11.11" length="136.40" shape="238.40,740.00 238.40,603.60"/>
    </edge>
    <edge id="As_A" from="As" to="A" priority="-1">
        <lane id="As_A_0" index="0" speed="11.11" length="136.40" shape="241.60,440.00 241.60,576.40"/>
    </edge>
    <edge id="B_Bn" from="B" to="Bn" priority="-1">
        <lane id="B_Bn_0" index="0" speed="11.11" length="136.40" shape="931.60,603.60 931.60,740.00"/>
    </edge>
    <edge id="B_Bs" from="B" to="Bs" priority="-1">
        <lane id="B_Bs_0" index="0" speed="11.11" length="136.40" shape="928.40,576.40 928.40,440.00"/>
    </edge>
    <edge id="B_C" from="B" to="B_C.fork" priority="-1">
        <lane id="B_C_0" index="0" speed="13.89" length="248.80" shape="922.80,594.80 674.00,594.80"/>
        <lane id="B_C_1" index="1" speed="13.89" length="248.80" shape="922.80,591.60 674.00,591.60"/>
    </edge>
    <edge id="B_C.pocket" from="B_C.fork" to="C" priority="-1">
        <lane id="B_C.pocket_0" index="0" speed="13.89" length="32.40" shape="666.00,598.00 633.60,598.00"/>
        <lane id="B_C.pocket_1" index="1" speed="13.89" length="32.40" shape="666.00,594.80 633.60,594.80"/>
        <lane id="B_C.pocket_2" index="2" speed="13.89" length="32.40" shape="666.00,591.60 633.60,591.60"/>
    </edge>
    <edge id="B_E" from="B" to="E" priority="-1">
        <lane id="B_E_0" index="0" speed="13.89" length="242.80" shape="937.20,585.20 1180.00,585.20"/>
        <lane id="B_E_1" index="1" speed="13.89" length="242.80" shape="937.20,588.40 1180.00,588.40"/>
    </edge>
    <edge id="Bn_B" from="Bn" to="B" priority="-1">
        <lane id="Bn_B_0" index="0" speed="11.11" length="136.40" shape="928.40,740.00 928.40,603.60"/>
    </edge>
    <edge id="Bs_B" from="Bs" to="B" priority="-1">
        <lane id="Bs_B_0" index="0" speed="11.11" length="136.40" shape="931.60,440.00 931.60,576.40"/>
    </edge>
    <edge id="C_A" from="C" to="C_A.fork" priority="-1">
        <lane id="C_A_0" index="0" speed="13.89" length="312.40" shape="606.40,594.80 294.00,594.80"/>
        <lane id="C_A_1" index="1" speed="13.89" length="312.40" shape="606.40,591.60 294.00,591.60"/>
    </edge>
    <edge id="C_A.pocket" from="C_A.fork" to="A" priority="-1">
        <lane id="C_A.pocket_0" index="0" speed="13.89" length="38.80" shape="286.00,598.00 247.20,598.00"/>
        <lane id="C_A.pocket_1" index="1" speed="13.89" length="38.80" shape="286.00,594.80 247.20,594.80"/>
        <lane id="C_A.pocket_2" index="2" speed="13.89" length="38.80" shape="286.00,591.60 247.20,591.60"/>
    </edge>
    <edge id="C_B" from="C" to="C_B.fork" priority="-1">
        <lane id="C_B_0" index="0" speed="13.89" length="242.40" shape="633.60,585.20 876.00,585.20"/>
        <lane id="C_B_1" index="1" speed="13.89" length="242.40" shape="633.60,588.40 876.00,588.40"/>
    </edge>
    <edge id="C_B.pocket" from="C_B.fork" to="B" priority="-1">
        <lane id="C_B.pocket_0" index="0" speed="13.89" length="38.80" shape="884.00,582.00 922.80,582.00"/>
        <lane id="C_B.pocket_1" index="1" speed="13.89" length="38.80" shape="884.00,585.20 922.80,585.20"/>
        <lane id="C_B.pocket_2" index="2" speed="13.89" length="38.80" shape="884.00,588.40 922.80,588.40"/>
    </edge>
    <edge id="C_D" from="C" to="C_D.fork" priority="-1">
        <lane id="C_D_0" index="0" speed="13.89" length="272.40" shape="615.20,576.40 615.20,304.00"/>
        <lane id="C_D_1" index="1" speed="13.89" length="272.40" shape="618.40,576.40 618.40,304.00"/>
    </edge>
    <edge id="C_D.pocket" from="C_D.fork" to="D" priority="-1">
        <lane id="C_D.pocket_0" index="0" speed="13.89" length="38.80" shape="612.00,296.00 612.00,257.20"/>
        <lane id="C_D.pocket_1" index="1" speed="13.89" length="38.80" shape="615.20,296.00 615.20,257.20"/>
        <lane id="C_D.pocket_2" index="2" speed="13.89" length="38.80" shape="618.40,296.00 618.40,257.20"/>
    </edge>
    <edge id="C_F" from="C" to="C_F.fork" priority="-1">
        <lane id="C_F_0" index="0" speed="13.89" length="352.40" shape="624.80,603.60 624.80,956.00"/>
        <lane id="C_F_1" index="1" speed="13.89" length="352.40" shape="621.60,603.60 621.60,956.00"/>
    </edge>
    <edge id="C_F.pocket" from="C_F.fork" to="F" priority="-1">
        <lane id="C_F.pocket_0" index="0" speed="13.89" length="38.80" shape="628.00,964.00 628.00,1002.80"/>
        <lane id="C_F.pocket_1" index="1" speed="13.89" length="38.80" shape="624.80,964.00 624.80,1002.80"/>
        <lane id="C_F.pocket_2" index="2" speed="13.89" length="38.80" shape="621.60,964.00 621.60,1002.80"/>
    </edge>
    <edge id="D_C" from="D" to="D_C.fork" priority="-1">
        <lane id="D_C_0" index="0" speed="13.89" length="278.80" shape="624.80,257.20 624.80,536.00"/>
        <lane id="D_C_1" index="1" speed="13.89" length="278.80" shape="621.60,257.20 621.60,536.00"/>
    </edge>
    <edge id="D_C.pocket" from="D_C.fork" to="C" priority="-1">
        <lane id="D_C.pocket_0" index="0" speed="13.89" length="32.40" shape="628.00,544.00 628.00,576.40"/>
        <lane id="D_C.pocket_1" index="1" speed="13.89" length="32.40" shape="624.80,544.00 624.80,576.40"/>
        <lane id="D_C.pocket_2" index="2" speed="13.89" length="32.40" shape="621.60,544.00 621.60,576.40"/>
    </edge>
    <edge id="D_De" from="D" to="De" priority="-1">
        <lane id="D_De_0" index="0" speed="11.11" length="136.40" shape="633.60,248.40 770.00,248.40"/>
    </edge>
    <edge id="D_Dw" from="D" to="Dw" priority="-1">
        <lane id="D_Dw_0" index="0" speed="11.11" length="136.40" shape="606.40,251.60 470.00,251.60"/>
    </edge>
    <edge id="D_S" from="D" to="S" priority="-1">
        <lane id="D_S_0" index="0" speed="13.89" length="242.80" shape="615.20,242.80 615.20,0.00"/>
        <lane id="D_S_1" index="1" speed="13.89" length="242.80" shape="618.40,242.80 618.40,0.00"/>
    </edge>
    <edge id="De_D" from="De" to="D" priority="-1">
        <lane id="De_D_0" index="0" speed="11.11" length="136.40" shape="770.00,251.60 633.60,251.60"/>
    </edge>
    <edge id="Dw_D" from="Dw" to="D" priority="-1">
        <lane id="Dw_D_0" index="0" speed="11.11" length="136.40" shape="470.00,248.40 606.40,248.40"/>
    </edge>
    <edge id="E_B" from="E" to="E_B.fork" priority="-1">
        <lane id="E_B_0" index="0" speed="13.89" length="196.00" shape="1180.00,594.80 984.00,594.80"/>
        <lane id="E_B_1" index="1" speed="13.89" length="196.00" shape="1180.00,591.60 984.00,591.60"/>
    </edge>
    <edge id="E_B.pocket" from="E_B.fork" to="B" priority="-1">
        <lane id="E_B.pocket_0" index="0" speed="13.89" length="38.80" shape="976.00,598.00 937.20,598.00"/>
        <lane id="E_B.pocket_1" index="1" speed="13.89" length="38.80" shape="976.00,594.80 937.20,594.80"/>
        <lane id="E_B.pocket_2" index="2" speed="13.89" length="38.80" shape="976.00,591.60 937.20,591.60"/>
    </edge>
    <edge id="F_C" from="F" to="F_C.fork" priority="-1">
        <lane id="F_C_0" index="0" speed="13.89" length="358.80" shape="615.20,1002.80 615.20,644.00"/>
        <lane id="F_C_1" index="1" speed="13.89" length="358.80" shape="618.40,1002.80 618.40,644.00"/>
    </edge>
    <edge id="F_C.pocket" from="F_C.fork" to="C" priority="-1">
        <lane id="F_C.pocket_0" index="0" speed="13.89" length="32.40" shape="612.00,636.00 612.00,603.60"/>
        <lane id="F_C.pocket_1" index="1" speed="13.89" length="32.40" shape="615.20,636.00 615.20,603.60"/>
        <lane id="F_C.pocket_2" index="2" speed="13.89" length="32.40" shape="618.40,636.00 618.40,603.60"/>
    </edge>
    <edge id="F_Fe" from="F" to="Fe" priority="-1">
        <lane id="F_Fe_0" index="0" speed="11.11" length="136.40" shape="633.60,1008.40 770.00,1008.40"/>
    </edge>
    <edge id="F_Fw" from="F" to="Fw" priority="-1">
        <lane id="F_Fw_0" index="0" speed="11.11" length="136.40" shape="606.40,1011.60 470.00,1011.60"/>
    </edge>
    <edge id="F_N" from="F" to="N" priority="-1">
        <lane id="F_N_0" index="0" speed="13.89" length="232.80" shape="624.80,1017.20 624.80,1250.00"/>
        <lane id="F_N_1" index="1" speed="13.89" length="232.80" shape="621.60,1017.20 621.60,1250.00"/>
    </edge>
    <edge id="Fe_F" from="Fe" to="F" priority="-1">
        <lane id="Fe_F_0" index="0" speed="11.11" length="136.40" shape="770.00,1011.60 633.60,1011.60"/>
    </edge>
    <edge id="Fw_F" from="Fw" to="F" priority="-1">
        <lane id="Fw_F_0" index="0" speed="11.11" length="136.40" shape="470.00,1008.40 606.40,1008.40"/>
    </edge>
    <edge id="N_F" from="N" to="N_F.fork" priority="-1">
        <lane id="N_F_0" index="0" speed="13.89" length="186.00" shape="615.20,1250.00 615.20,1064.00"/>
        <lane id="N_F_1" index="1" speed="13.89" length="186.00" shape="618.40,1250.00 618.40,1064.00"/>
    </edge>
    <edge id="N_F.pocket" from="N_F.fork" to="F" priority="-1">
        <lane id="N_F.pocket_0" index="0" speed="13.89" length="38.80" shape="612.00,1056.00 612.00,1017.20"/>
        <lane id="N_F.pocket_1" index="1" speed="13.89" length="38.80" shape="615.20,1056.00 615.20,1017.20"/>
        <lane id="N_F.pocket_2" index="2" speed="13.89" length="38.80" shape="618.40,1056.00 618.40,1017.20"/>
    </edge>
    <edge id="S_D" from="S" to="S_D.fork" priority="-1">
        <lane id="S_D_0" index="0" speed="13.89" length="196.00" shape="624.80,0.00 624.80,196.00"/>
        <lane id="S_D_1" index="1" speed="13.89" length="196.00" shape="621.60,0.00 621.60,196.00"/>
    </edge>
    <edge id="S_D.pocket" from="S_D.fork" to="D" priority="-1">
        <lane id="S_D.pocket_0" index="0" speed="13.89" length="38.80" shape="628.00,204.00 628.00,242.80"/>
        <lane id="S_D.pocket_1" index="1" speed="13.89" length="38.80" shape="624.80,204.00 624.80,242.80"/>
        <lane id="S_D.pocket_2" index="2" speed="13.89" length="38.80" shape="621.60,204.00 621.60,242.80"/>
    </edge>
    <edge id="W_A" from="W" to="W_A.fork" priority="-1">
        <lane id="W_A_0" index="0" speed="13.89" length="186.00" shape="0.00,585.20 186.00,585.20"/>
        <lane id="W_A_1" index="1" speed="13.89" length="186.00" shape="0.00,588.40 186.00,588.40"/>
    </edge>
    <edge id="W_A.pocket" from="W_A.fork" to="A" priority="-1">
        <lane id="W_A.pocket_0" index="0" speed="13.89" length="38.80" shape="194.00,582.00 232.80,582.00"/>
        <lane id="W_A.pocket_1" index="1" speed="13.89" length="38.80" shape="194.00,585.20 232.80,585.20"/>
        <lane id="W_A.pocket_2" index="2" speed="13.89" length="38.80" shape="194.00,588.40 232.80,588.40"/>
    </edge>

    <tlLogic id="A" type="static" programID="0" offset="0">
        <phase duration="48" state="GGGgGGGgrrrrrr"/>
        <phase duration="3"  state="yyyyyyyyrrrrrr"/>
        <phase duration="2"  state="rrrrrrrrrrrrrr"/>
        <phase duration="32" state="rrrrrrrrGGgGGg"/>
        <phase duration="3"  state="rrrrrrrryyyyyy"/>
        <phase duration="2"  state="rrrrrrrrrrrrrr"/>
    </tlLogic>
    <tlLogic id="B" type="static" programID="0" offset="0">
        <phase duration="50" state="GGGgGGGgrrrrrr"/>
        <phase duration="3"  state="yyyyyyyyrrrrrr"/>
        <phase duration="2"  state="rrrrrrrrrrrrrr"/>
        <phase duration="30" state="rrrrrrrrGGgGGg"/>
        <phase duration="3"  state="rrrrrrrryyyyyy"/>
        <phase duration="2"  state="rrrrrrrrrrrrrr"/>
    </tlLogic>
    <tlLogic id="C" type="static" programID="0" offset="0">
        <phase duration="34" state="GGGgGGGgrrrrrrrr"/>
        <phase duration="3"  state="yyygyyygrrrrrrrr"/>
        <phase duration="8"  state="rrrGrrrGrrrrrrrr"/>
        <phase duration="3"  state="rrryrrryrrrrrrrr"/>
        <phase duration="2"  state="rrrrrrrrrrrrrrrr"/>
        <phase duration="35" state="rrrrrrrrGGGgGGGg"/>
        <phase duration="3"  state="rrrrrrrryyyyyyyy"/>
        <phase duration="2"  state="rrrrrrrrrrrrrrrr"/>
    </tlLogic>
    <tlLogic id="D" type="static" programID="0" offset="0">
        <phase duration="26" state="rrrrrrrrGGgGGg"/>
        <phase duration="3"  state="rrrrrrrryyyyyy"/>
        <phase duration="2"  state="rrrrrrrrrrrrrr"/>
        <phase duration="54" state="GGGgGGGgrrrrrr"/>
        <phase duration="3"  state="yyyyyyyyrrrrrr"/>
        <phase duration="2"  state="rrrrrrrrrrrrrr"/>
    </tlLogic>
    <tlLogic id="F" type="static" programID="0" offset="0">
        <phase duration="24" state="rrrrrrrrGGgGGg"/>
        <phase duration="3"  state="rrrrrrrryyyyyy"/>
        <phase duration="2"  state="rrrrrrrrrrrrrr"/>
        <phase duration="56" state="GGGgGGGgrrrrrr"/>
        <phase duration="3"  state="yyyyyyyyrrrrrr"/>
        <phase duration="2"  state="rrrrrrrrrrrrrr"/>
    </tlLogic>

    <junction id="A" type="traffic_light" x="240.00" y="590.00" incLanes="An_A_0 C_A.pocket_0 C_A.pocket_1 C_A.pocket_2 As_A_0 W_A.pocket_0 W_A.pocket_1 W_A.pocket_2" intLanes=":A_0_0 :A_1_0 :A_14_0 :A_3_0 :A_4_0 :A_4_1 :A_15_0 :A_7_0 :A_8_0 :A_16_0 :A_10_0 :A_11_0 :A_11_1 :A_17_0" shape="236.80,603.60 243.20,603.60 243.64,601.38 244.20,600.60 244.98,600.04 245.98,599.71 247.20,599.60 247.20,583.60 244.98,582.80 244.20,581.80 243.64,580.40 243.31,578.60 243.20,576.40 236.80,576.40 236.36,578.62 235.80,579.40 235.02,579.96 234.02,580.29 232.80,580.40 232.80,596.40 235.02,597.20 235.80,598.20 236.36,599.60 236.69,601.40">
        <request index="0"  response="00000000110000" foes="00000000110000" cont="0"/>
        <request index="1"  response="11110001110000" foes="11111001110000" cont="0"/>
        <request index="2"  response="11100101110000" foes="11100101110000" cont="1"/>
        <request index="3"  response="00000000000000" foes="10000100000000" cont="0"/>
        <request index="4"  response="00000000000100" foes="10001100000111" cont="0"/>
        <request index="5"  response="00001000000100" foes="10001100000111" cont="0"/>
        <request index="6"  response="01111000000100" foes="01111100000110" cont="1"/>
        <request index="7"  response="01100000000000" foes="01100000000000" cont="0"/>
        <request index="8"  response="11100001111000" foes="11100001111100" cont="0"/>
        <request index="9"  response="11100001110010" foes="11100001110010" cont="1"/>
        <request index="10" response="00000000000000" foes="00000001000010" cont="0"/>
        <request index="11" response="00001000000000" foes="00001111000110" cont="0"/>
        <request index="12" response="00001000000100" foes="00001111000110" cont="0"/>
        <request index="13" response="00001000111100" foes="00001100111110" cont="1"/>
    </junction>
    <junction id="A_C.fork" type="priority" x="570.00" y="590.00" incLanes="A_C_0 A_C_1" intLanes=":A_C.fork_0_0 :A_C.fork_0_1 :A_C.fork_0_2" shape="574.00,590.00 574.00,580.40 570.97,581.23 569.03,582.77 567.79,583.36 566.00,583.60 566.00,590.00">
        <request index="0" response="000" foes="000" cont="0"/>
        <request index="1" response="000" foes="000" cont="0"/>
        <request index="2" response="000" foes="000" cont="0"/>
    </junction>
    <junction id="An" type="dead_end" x="240.00" y="740.00" incLanes="A_An_0" intLanes="" shape="240.00,740.00 243.20,740.00 240.00,740.00"/>
    <junction id="As" type="dead_end" x="240.00" y="440.00" incLanes="A_As_0" intLanes="" shape="240.00,440.00 236.80,440.00 240.00,440.00"/>
    <junction id="B" type="traffic_light" x="930.00" y="590.00" incLanes="Bn_B_0 E_B.pocket_0 E_B.pocket_1 E_B.pocket_2 Bs_B_0 C_B.pocket_0 C_B.pocket_1 C_B.pocket_2" intLanes=":B_0_0 :B_1_0 :B_14_0 :B_3_0 :B_4_0 :B_4_1 :B_15_0 :B_7_0 :B_8_0 :B_16_0 :B_10_0 :B_11_0 :B_11_1 :B_17_0" shape="926.80,603.60 933.20,603.60 933.64,601.38 934.20,600.60 934.98,600.04 935.98,599.71 937.20,599.60 937.20,583.60 934.98,582.80 934.20,581.80 933.64,580.40 933.31,578.60 933.20,576.40 926.80,576.40 926.36,578.62 925.80,579.40 925.02,579.96 924.02,580.29 922.80,580.40 922.80,596.40 925.02,597.20 925.80,598.20 926.36,599.60 926.69,601.40">
        <request index="0"  response="00000000110000" foes="00000000110000" cont="0"/>
        <request index="1"  response="11110001110000" foes="11111001110000" cont="0"/>
        <request index="2"  response="11100101110000" foes="11100101110000" cont="1"/>
        <request index="3"  response="00000000000000" foes="10000100000000" cont="0"/>
        <request index="4"  response="00000000000100" foes="10001100000111" cont="0"/>
        <request index="5"  response="00001000000100" foes="10001100000111" cont="0"/>
        <request index="6"  response="01111000000100" foes="01111100000110" cont="1"/>
        <request index="7"  response="01100000000000" foes="01100000000000" cont="0"/>
        <request index="8"  response="11100001111000" foes="11100001111100" cont="0"/>
        <request index="9"  response="11100001110010" foes="11100001110010" cont="1"/>
        <request index="10" response="00000000000000" foes="00000001000010" cont="0"/>
        <request index="11" response="00001000000000" foes="00001111000110" cont="0"/>
        <request index="12" response="00001000000100" foes="00001111000110" cont="0"/>
        <request index="13" response="00001000111100" foes="00001100111110" cont="1"/>
    </junction>
    <junction id="B_C.fork" type="priority" x="670.00" y="590.00" incLanes="B_C_0 B_C_1" intLanes=":B_C.fork_0_0 :B_C.fork_0_1 :B_C.fork_0_2" shape="674.00,596.40 674.00,590.00 666.00,590.00 666.00,599.60 669.03,598.77 670.97,597.23 672.21,596.64">
        <request index="0" response="000" foes="000" cont="0"/>
        <request index="1" response="000" foes="000" cont="0"/>
        <request index="2" response="000" foes="000" cont="0"/>
    </junction>
    <junction id="Bn" type="dead_end" x="930.00" y="740.00" incLanes="B_Bn_0" intLanes="" shape="930.00,740.00 933.20,740.00 930.00,740.00"/>
    <junction id="Bs" type="dead_end" x="930.00" y="440.00" incLanes="B_Bs_0" intLanes="" shape="930.00,440.00 926.80,440.00 930.00,440.00"/>
    <junction id="C" type="traffic_light" x="620.00" y="590.00" incLanes="F_C.pocket_0 F_C.pocket_1 F_C.pocket_2 B_C.pocket_0 B_C.pocket_1 B_C.pocket_2 D_C.pocket_0 D_C.pocket_1 D_C.pocket_2 A_C.pocket_0 A_C.pocket_1 A_C.pocket_2" intLanes=":C_0_0 :C_1_0 :C_1_1 :C_16_0 :C_4_0 :C_5_0 :C_5_1 :C_17_0 :C_8_0 :C_9_0 :C_9_1 :C_18_0 :C_12_0 :C_13_0 :C_13_1 :C_19_0" shape="610.40,603.60 626.40,603.60 627.20,601.38 628.20,600.60 629.60,600.04 631.40,599.71 633.60,599.60 633.60,583.60 631.38,582.80 630.60,581.80 630.04,580.40 629.71,578.60 629.60,576.40 613.60,576.40 612.80,578.62 611.80,579.40 610.40,579.96 608.60,580.29 606.40,580.40 606.40,596.40 608.62,597.20 609.40,598.20 609.96,599.60 610.29,601.40">
        <request index="0"  response="0000000000000000" foes="0000000001100000" cont="0"/>
        <request index="1"  response="1000000000000000" foes="1111100011100000" cont="0"/>
        <request index="2"  response="1000000010000000" foes="1111100011100000" cont="0"/>
        <request index="3"  response="1000011010000000" foes="1110011011100000" cont="1"/>
        <request index="4"  response="0000011000000000" foes="0000011000000000" cont="0"/>
        <request index="5"  response="0000111000001111" foes="1000111000001111" cont="0"/>
        <request index="6"  response="0000111000001111" foes="1000111000001111" cont="0"/>
        <request index="7"  response="0110111000001110" foes="0110111000001110" cont="1"/>
        <request index="8"  response="0000000000000000" foes="0110000000000000" cont="0"/>
        <request index="9"  response="0000000010000000" foes="1110000011111000" cont="0"/>
        <request index="10" response="1000000010000000" foes="1110000011111000" cont="0"/>
        <request index="11" response="1000000010000110" foes="1110000011100110" cont="1"/>
        <request index="12" response="0000000000000110" foes="0000000000000110" cont="0"/>
        <request index="13" response="0000111100001110" foes="0000111110001110" cont="0"/>
        <request index="14" response="0000111100001110" foes="0000111110001110" cont="0"/>
        <request index="15" response="0000111001101110" foes="0000111001101110" cont="1"/>
    </junction>
    <junction id="C_A.fork" type="priority" x="290.00" y="590.00" incLanes="C_A_0 C_A_1" intLanes=":C_A.fork_0_0 :C_A.fork_0_1 :C_A.fork_0_2" shape="294.00,596.40 294.00,590.00 286.00,590.00 286.00,599.60 289.03,598.77 290.97,597.23 292.21,596.64">
        <request index="0" response="000" foes="000" cont="0"/>
        <request index="1" response="000" foes="000" cont="0"/>
        <request index="2" response="000" foes="000" cont="0"/>
    </junction>
    <junction id="C_B.fork" type="priority" x="880.00" y="590.00" incLanes="C_B_0 C_B_1" intLanes=":C_B.fork_0_0 :C_B.fork_0_1 :C_B.fork_0_2" shape="884.00,590.00 884.00,580.40 880.97,581.23 879.03,582.77 877.79,583.36 876.00,583.60 876.00,590.00">
        <request index="0" response="000" foes="000" cont="0"/>
        <request index="1" response="000" foes="000" cont="0"/>
        <request index="2" response="000" foes="000" cont="0"/>
    </junction>
    <junction id="C_D.fork" type="priority" x="620.00" y="300.00" incLanes="C_D_0 C_D_1" intLanes=":C_D.fork_0_0 :C_D.fork_0_1 :C_D.fork_0_2" shape="613.60,304.00 620.00,304.00 620.00,296.00 610.40,296.00 611.23,299.03 612.77,300.97 613.36,302.21">
        <request index="0" response="000" foes="000" cont="0"/>
        <request index="1" response="000" foes="000" cont="0"/>
        <request index="2" response="000" foes="000" cont="0"/>
    </junction>
    <junction id="C_F.fork" type="priority" x="620.00" y="960.00" incLanes="C_F_0 C_F_1" intLanes=":C_F.fork_0_0 :C_F.fork_0_1 :C_F.fork_0_2" shape="620.00,964.00 629.60,964.00 628.77,960.97 627.23,959.03 626.64,957.79 626.40,956.00 620.00,956.00">
        <request index="0" response="000" foes="000" cont="0"/>
        <request index="1" response="000" foes="000" cont="0"/>
        <request index="2" response="000" foes="000" cont="0"/>
    </junction>
    <junction id="D" type="traffic_light" x="620.00" y="250.00" incLanes="C_D.pocket_0 C_D.pocket_1 C_D.pocket_2 De_D_0 S_D.pocket_0 S_D.pocket_1 S_D.pocket_2 Dw_D_0" intLanes=":D_0_0 :D_1_0 :D_1_1 :D_14_0 :D_4_0 :D_5_0 :D_15_0 :D_7_0 :D_8_0 :D_8_1 :D_16_0 :D_11_0 :D_12_0 :D_17_0" shape="610.40,257.20 626.40,257.20 627.20,254.98 628.20,254.20 629.60,253.64 631.40,253.31 633.60,253.20 633.60,246.80 631.38,246.36 630.60,245.80 630.04,245.02 629.71,244.02 629.60,242.80 613.60,242.80 612.80,245.02 611.80,245.80 610.40,246.36 608.60,246.69 606.40,246.80 606.40,253.20 608.62,253.64 609.40,254.20 609.96,254.98 610.29,255.98">
        <request index="0"  response="00000000000000" foes="00010000100000" cont="0"/>
        <request index="1"  response="10000000000000" foes="11110001100000" cont="0"/>
        <request index="2"  response="10000001000000" foes="11110001100000" cont="0"/>
        <request index="3"  response="10001111000000" foes="11001111100000" cont="1"/>
        <request index="4"  response="00001100000000" foes="00001100000000" cont="0"/>
        <request index="5"  response="00011100001111" foes="10011100001111" cont="0"/>
        <request index="6"  response="01011100001110" foes="01011100001110" cont="1"/>
        <request index="7"  response="00000000000000" foes="01000000001000" cont="0"/>
        <request index="8"  response="00000001000000" foes="11000001111000" cont="0"/>
        <request index="9"  response="10000001000000" foes="11000001111000" cont="0"/>
        <request index="10" response="10000001000111" foes="11000001100111" cont="1"/>
        <request index="11" response="00000000000110" foes="00000000000110" cont="0"/>
        <request index="12" response="00011110001110" foes="00011111001110" cont="0"/>
        <request index="13" response="00011100101110" foes="00011100101110" cont="1"/>
    </junction>
    <junction id="D_C.fork" type="priority" x="620.00" y="540.00" incLanes="D_C_0 D_C_1" intLanes=":D_C.fork_0_0 :D_C.fork_0_1 :D_C.fork_0_2" shape="620.00,544.00 629.60,544.00 628.77,540.97 627.23,539.03 626.64,537.79 626.40,536.00 620.00,536.00">
        <request index="0" response="000" foes="000" cont="0"/>
        <request index="1" response="000" foes="000" cont="0"/>
        <request index="2" response="000" foes="000" cont="0"/>
    </junction>
    <junction id="De" type="dead_end" x="770.00" y="250.00" incLanes="D_De_0" intLanes="" shape="770.00,250.00 770.00,246.80 770.00,250.00"/>
    <junction id="Dw" type="dead_end" x="470.00" y="250.00" incLanes="D_Dw_0" intLanes="" shape="470.00,250.00 470.00,253.20 470.00,250.00"/>
    <junction id="E" type="dead_end" x="1180.00" y="590.00" incLanes="B_E_0 B_E_1" intLanes="" shape="1180.00,590.00 1180.00,583.60 1180.00,590.00"/>
    <junction id="E_B.fork" type="priority" x="980.00" y="590.00" incLanes="E_B_0 E_B_1" intLanes=":E_B.fork_0_0 :E_B.fork_0_1 :E_B.fork_0_2" shape="984.00,596.40 984.00,590.00 976.00,590.00 976.00,599.60 979.03,598.77 980.97,597.23 982.21,596.64">
        <request index="0" response="000" foes="000" cont="0"/>
        <request index="1" response="000" foes="000" cont="0"/>
        <request index="2" response="000" foes="000" cont="0"/>
    </junction>
    <junction id="F" type="traffic_light" x="620.00" y="1010.00" incLanes="N_F.pocket_0 N_F.pocket_1 N_F.pocket_2 Fe_F_0 C_F.pocket_0 C_F.pocket_1 C_F.pocket_2 Fw_F_0" intLanes=":F_0_0 :F_1_0 :F_1_1 :F_14_0 :F_4_0 :F_5_0 :F_15_0 :F_7_0 :F_8_0 :F_8_1 :F_16_0 :F_11_0 :F_12_0 :F_17_0" shape="610.40,1017.20 626.40,1017.20 627.20,1014.98 628.20,1014.20 629.60,1013.64 631.40,1013.31 633.60,1013.20 633.60,1006.80 631.38,1006.36 630.60,1005.80 630.04,1005.02 629.71,1004.02 629.60,1002.80 613.60,1002.80 612.80,1005.02 611.80,1005.80 610.40,1006.36 608.60,1006.69 606.40,1006.80 606.40,1013.20 608.62,1013.64 609.40,1014.20 609.96,1014.98 610.29,1015.98">
        <request index="0"  response="00000000000000" foes="00010000100000" cont="0"/>
        <request index="1"  response="10000000000000" foes="11110001100000" cont="0"/>
        <request index="2"  response="10000001000000" foes="11110001100000" cont="0"/>
        <request index="3"  response="10001111000000" foes="11001111100000" cont="1"/>
        <request index="4"  response="00001100000000" foes="00001100000000" cont="0"/>
        <request index="5"  response="00011100001111" foes="10011100001111" cont="0"/>
        <request index="6"  response="01011100001110" foes="01011100001110" cont="1"/>
        <request index="7"  response="00000000000000" foes="01000000001000" cont="0"/>
        <request index="8"  response="00000001000000" foes="11000001111000" cont="0"/>
        <request index="9"  response="10000001000000" foes="11000001111000" cont="0"/>
        <request index="10" response="10000001000111" foes="11000001100111" cont="1"/>
        <request index="11" response="00000000000110" foes="00000000000110" cont="0"/>
        <request index="12" response="00011110001110" foes="00011111001110" cont="0"/>
        <request index="13" response="00011100101110" foes="00011100101110" cont="1"/>
    </junction>
    <junction id="F_C.fork" type="priority" x="620.00" y="640.00" incLanes="F_C_0 F_C_1" intLanes=":F_C.fork_0_0 :F_C.fork_0_1 :F_C.fork_0_2" shape="613.60,644.00 620.00,644.00 620.00,636.00 610.40,636.00 611.23,639.03 612.77,640.97 613.36,642.21">
        <request index="0" response="000" foes="000" cont="0"/>
        <request index="1" response="000" foes="000" cont="0"/>
        <request index="2" response="000" foes="000" cont="0"/>
    </junction>
    <junction id="Fe" type="dead_end" x="770.00" y="1010.00" incLanes="F_Fe_0" intLanes="" shape="770.00,1010.00 770.00,1006.80 770.00,1010.00"/>
    <junction id="Fw" type="dead_end" x="470.00" y="1010.00" incLanes="F_Fw_0" intLanes="" shape="470.00,1010.00 470.00,1013.20 470.00,1010.00"/>
    <junction id="N" type="dead_end" x="620.00" y="1250.00" incLanes="F_N_0 F_N_1" intLanes="" shape="620.00,1250.00 626.40,1250.00 620.00,1250.00"/>
    <junction id="N_F.fork" type="priority" x="620.00" y="1060.00" incLanes="N_F_0 N_F_1" intLanes=":N_F.fork_0_0 :N_F.fork_0_1 :N_F.fork_0_2" shape="613.60,1064.00 620.00,1064.00 620.00,1056.00 610.40,1056.00 611.23,1059.03 612.77,1060.97 613.36,1062.21">
        <request index="0" response="000" foes="000" cont="0"/>
        <request index="1" response="000" foes="000" cont="0"/>
        <request index="2" response="000" foes="000" cont="0"/>
    </junction>
    <junction id="S" type="dead_end" x="620.00" y="0.00" incLanes="D_S_0 D_S_1" intLanes="" shape="620.00,0.00 613.60,0.00 620.00,0.00"/>
    <junction id="S_D.fork" type="priority" x="620.00" y="200.00" incLanes="S_D_0 S_D_1" intLanes=":S_D.fork_0_0 :S_D.fork_0_1 :S_D.fork_0_2" shape="620.00,204.00 629.60,204.00 628.77,200.97 627.23,199.03 626.64,197.79 626.40,196.00 620.00,196.00">
        <request index="0" response="000" foes="000" cont="0"/>
        <request index="1" response="000" foes="000" cont="0"/>
        <request index="2" response="000" foes="000" cont="0"/>
    </junction>
    <junction id="W" type="dead_end" x="0.00" y="590.00" incLanes="A_W_0 A_W_1" intLanes="" shape="0.00,590.00 0.00,596.40 0.00,590.00"/>
    <junction id="W_A.fork" type="priority" x="190.00" y="590.00" incLanes="W_A_0 W_A_1" intLanes=":W_A.fork_0_0 :W_A.fork_0_1 :W_A.fork_0_2" shape="194.00,590.00 194.00,580.40 190.97,581.23 189.03,582.77 187.79,583.36 186.00,583.60 186.00,590.00">
        <request index="0" response="000" foes="000" cont="0"/>
        <request index="1" response="000" foes="000" cont="0"/>
        <request index="2" response="000" foes="000" cont="0"/>
    </junction>

    <junction id=":A_14_0" type="internal" x="239.08" y="596.59" incLanes=":A_2_0 As_A_0" intLanes=":A_4_0 :A_4_1 :A_6_0 :A_7_0 :A_8_0 :A_11_0 :A_11_1 :A_13_0"/>
    <junction id=":A_15_0" type="internal" x="243.35" y="590.65" incLanes=":A_6_0 W_A.pocket_0 W_A.pocket_1" intLanes=":A_1_0 :A_2_0 :A_8_0 :A_9_0 :A_10_0 :A_11_0 :A_11_1"/>
    <junction id=":A_16_0" type="internal" x="240.92" y="583.41" incLanes=":A_9_0 An_A_0" intLanes=":A_0_0 :A_1_0 :A_4_0 :A_4_1 :A_6_0 :A_11_0 :A_11_1 :A_13_0"/>
    <junction id=":A_17_0" type="internal" x="236.65" y="589.35" incLanes=":A_13_0 C_A.pocket_0 C_A.pocket_1" intLanes=":A_1_0 :A_2_0 :A_3_0 :A_4_0 :A_4_1 :A_8_0 :A_9_0"/>
    <junction id=":B_14_0" type="internal" x="929.08" y="596.59" incLanes=":B_2_0 Bs_B_0" intLanes=":B_4_0 :B_4_1 :B_6_0 :B_7_0 :B_8_0 :B_11_0 :B_11_1 :B_13_0"/>
    <junction id=":B_15_0" type="internal" x="933.35" y="590.65" incLanes=":B_6_0 C_B.pocket_0 C_B.pocket_1" intLanes=":B_1_0 :B_2_0 :B_8_0 :B_9_0 :B_10_0 :B_11_0 :B_11_1"/>
    <junction id=":B_16_0" type="internal" x="930.92" y="583.41" incLanes=":B_9_0 Bn_B_0" intLanes=":B_0_0 :B_1_0 :B_4_0 :B_4_1 :B_6_0 :B_11_0 :B_11_1 :B_13_0"/>
    <junction id=":B_17_0" type="internal" x="926.65" y="589.35" incLanes=":B_13_0 E_B.pocket_0 E_B.pocket_1" intLanes=":B_1_0 :B_2_0 :B_3_0 :B_4_0 :B_4_1 :B_8_0 :B_9_0"/>
    <junction id=":C_16_0" type="internal" x="619.58" y="596.57" incLanes=":C_3_0 D_C.pocket_0 D_C.pocket_1" intLanes=":C_5_0 :C_5_1 :C_7_0 :C_8_0 :C_9_0 :C_9_1 :C_13_0 :C_13_1 :C_15_0"/>
    <junction id=":C_17_0" type="internal" x="626.57" y="590.42" incLanes=":C_7_0 A_C.pocket_0 A_C.pocket_1" intLanes=":C_1_0 :C_1_1 :C_3_0 :C_9_0 :C_9_1 :C_11_0 :C_12_0 :C_13_0 :C_13_1"/>
    <junction id=":C_18_0" type="internal" x="620.42" y="583.43" incLanes=":C_11_0 F_C.pocket_0 F_C.pocket_1" intLanes=":C_0_0 :C_1_0 :C_1_1 :C_5_0 :C_5_1 :C_7_0 :C_13_0 :C_13_1 :C_15_0"/>
    <junction id=":C_19_0" type="internal" x="613.43" y="589.58" incLanes=":C_15_0 B_C.pocket_0 B_C.pocket_1" intLanes=":C_1_0 :C_1_1 :C_3_0 :C_4_0 :C_5_0 :C_5_1 :C_9_0 :C_9_1 :C_11_0"/>
    <junction id=":D_14_0" type="internal" x="619.35" y="253.35" incLanes=":D_3_0 S_D.pocket_0 S_D.pocket_1" intLanes=":D_5_0 :D_6_0 :D_7_0 :D_8_0 :D_8_1 :D_12_0 :D_13_0"/>
    <junction id=":D_15_0" type="internal" x="626.59" y="250.92" incLanes=":D_6_0 Dw_D_0" intLanes=":D_1_0 :D_1_1 :D_3_0 :D_8_0 :D_8_1 :D_10_0 :D_11_0 :D_12_0"/>
    <junction id=":D_16_0" type="internal" x="620.65" y="246.65" incLanes=":D_10_0 C_D.pocket_0 C_D.pocket_1" intLanes=":D_0_0 :D_1_0 :D_1_1 :D_5_0 :D_6_0 :D_12_0 :D_13_0"/>
    <junction id=":D_17_0" type="internal" x="613.41" y="249.08" incLanes=":D_13_0 De_D_0" intLanes=":D_1_0 :D_1_1 :D_3_0 :D_4_0 :D_5_0 :D_8_0 :D_8_1 :D_10_0"/>
    <junction id=":F_14_0" type="internal" x="619.35" y="1013.35" incLanes=":F_3_0 C_F.pocket_0 C_F.pocket_1" intLanes=":F_5_0 :F_6_0 :F_7_0 :F_8_0 :F_8_1 :F_12_0 :F_13_0"/>
    <junction id=":F_15_0" type="internal" x="626.59" y="1010.92" incLanes=":F_6_0 Fw_F_0" intLanes=":F_1_0 :F_1_1 :F_3_0 :F_8_0 :F_8_1 :F_10_0 :F_11_0 :F_12_0"/>
    <junction id=":F_16_0" type="internal" x="620.65" y="1006.65" incLanes=":F_10_0 N_F.pocket_0 N_F.pocket_1" intLanes=":F_0_0 :F_1_0 :F_1_1 :F_5_0 :F_6_0 :F_12_0 :F_13_0"/>
    <junction id=":F_17_0" type="internal" x="613.41" y="1009.08" incLanes=":F_13_0 Fe_F_0" intLanes=":F_1_0 :F_1_1 :F_3_0 :F_4_0 :F_5_0 :F_8_0 :F_8_1 :F_10_0"/>

    <connection from="A_C" to="A_C.pocket" fromLane="0" toLane="0" via=":A_C.fork_0_0" dir="s" state="M"/>
    <connection from="A_C" to="A_C.pocket" fromLane="1" toLane="1" via=":A_C.fork_0_1" dir="s" state="M"/>
    <connection from="A_C" to="A_C.pocket" fromLane="1" toLane="2" via=":A_C.fork_0_2" dir="s" state="M"/>
    <connection from="A_C.pocket" to="C_D" fromLane="0" toLane="0" via=":C_12_0" tl="C" linkIndex="0" dir="r" state="o"/>
    <connection from="A_C.pocket" to="C_B" fromLane="0" toLane="0" via=":C_13_0" tl="C" linkIndex="1" dir="s" state="o"/>
    <connection from="A_C.pocket" to="C_B" fromLane="1" toLane="1" via=":C_13_1" tl="C" linkIndex="2" dir="s" state="o"/>
    <connection from="A_C.pocket" to="C_F" fromLane="2" toLane="1" via=":C_15_0" tl="C" linkIndex="3" dir="l" state="o"/>
    <connection from="An_A" to="A_W" fromLane="0" toLane="0" via=":A_0_0" tl="A" linkIndex="8" dir="r" state="o"/>
    <connection from="An_A" to="A_As" fromLane="0" toLane="0" via=":A_1_0" tl="A" linkIndex="9" dir="s" state="o"/>
    <connection from="An_A" to="A_C" fromLane="0" toLane="1" via=":A_2_0" tl="A" linkIndex="10" dir="l" state="o"/>
    <connection from="As_A" to="A_C" fromLane="0" toLane="0" via=":A_7_0" tl="A" linkIndex="11" dir="r" state="o"/>
    <connection from="As_A" to="A_An" fromLane="0" toLane="0" via=":A_8_0" tl="A" linkIndex="12" dir="s" state="o"/>
    <connection from="As_A" to="A_W" fromLane="0" toLane="1" via=":A_9_0" tl="A" linkIndex="13" dir="l" state="o"/>
    <connection from="B_C" to="B_C.pocket" fromLane="0" toLane="0" via=":B_C.fork_0_0" dir="s" state="M"/>
    <connection from="B_C" to="B_C.pocket" fromLane="1" toLane="1" via=":B_C.fork_0_1" dir="s" state="M"/>
    <connection from="B_C" to="B_C.pocket" fromLane="1" toLane="2" via=":B_C.fork_0_2" dir="s" state="M"/>
    <connection from="B_C.pocket" to="C_F" fromLane="0" toLane="0" via=":C_4_0" tl="C" linkIndex="4" dir="r" state="o"/>
    <connection from="B_C.pocket" to="C_A" fromLane="0" toLane="0" via=":C_5_0" tl="C" linkIndex="5" dir="s" state="o"/>
    <connection from="B_C.pocket" to="C_A" fromLane="1" toLane="1" via=":C_5_1" tl="C" linkIndex="6" dir="s" state="o"/>
    <connection from="B_C.pocket" to="C_D" fromLane="2" toLane="1" via=":C_7_0" tl="C" linkIndex="7" dir="l" state="o"/>
    <connection from="Bn_B" to="B_C" fromLane="0" toLane="0" via=":B_0_0" tl="B" linkIndex="8" dir="r" state="o"/>
    <connection from="Bn_B" to="B_Bs" fromLane="0" toLane="0" via=":B_1_0" tl="B" linkIndex="9" dir="s" state="o"/>
    <connection from="Bn_B" to="B_E" fromLane="0" toLane="1" via=":B_2_0" tl="B" linkIndex="10" dir="l" state="o"/>
    <connection from="Bs_B" to="B_E" fromLane="0" toLane="0" via=":B_7_0" tl="B" linkIndex="11" dir="r" state="o"/>
    <connection from="Bs_B" to="B_Bn" fromLane="0" toLane="0" via=":B_8_0" tl="B" linkIndex="12" dir="s" state="o"/>
    <connection from="Bs_B" to="B_C" fromLane="0" toLane="1" via=":B_9_0" tl="B" linkIndex="13" dir="l" state="o"/>
    <connection from="C_A" to="C_A.pocket" fromLane="0" toLane="0" via=":C_A.fork_0_0" dir="s" state="M"/>
    <connection from="C_A" to="C_A.pocket" fromLane="1" toLane="1" via=":C_A.fork_0_1" dir="s" state="M"/>
    <connection from="C_A" to="C_A.pocket" fromLane="1" toLane="2" via=":C_A.fork_0_2" dir="s" state="M"/>
    <connection from="C_A.pocket" to="A_An" fromLane="0" toLane="0" via=":A_3_0" tl="A" linkIndex="4" dir="r" state="O"/>
    <connection from="C_A.pocket" to="A_W" fromLane="0" toLane="0" via=":A_4_0" tl="A" linkIndex="5" dir="s" state="O"/>
    <connection from="C_A.pocket" to="A_W" fromLane="1" toLane="1" via=":A_4_1" tl="A" linkIndex="6" dir="s" state="O"/>
    <connection from="C_A.pocket" to="A_As" fromLane="2" toLane="0" via=":A_6_0" tl="A" linkIndex="7" dir="l" state="o"/>
    <connection from="C_B" to="C_B.pocket" fromLane="0" toLane="0" via=":C_B.fork_0_0" dir="s" state="M"/>
    <connection from="C_B" to="C_B.pocket" fromLane="1" toLane="1" via=":C_B.fork_0_1" dir="s" state="M"/>
    <connection from="C_B" to="C_B.pocket" fromLane="1" toLane="2" via=":C_B.fork_0_2" dir="s" state="M"/>
    <connection from="C_B.pocket" to="B_Bs" fromLane="0" toLane="0" via=":B_10_0" tl="B" linkIndex="0" dir="r" state="O"/>
    <connection from="C_B.pocket" to="B_E" fromLane="0" toLane="0" via=":B_11_0" tl="B" linkIndex="1" dir="s" state="O"/>
    <connection from="C_B.pocket" to="B_E" fromLane="1" toLane="1" via=":B_11_1" tl="B" linkIndex="2" dir="s" state="O"/>
    <connection from="C_B.pocket" to="B_Bn" fromLane="2" toLane="0" via=":B_13_0" tl="B" linkIndex="3" dir="l" state="o"/>
    <connection from="C_D" to="C_D.pocket" fromLane="0" toLane="0" via=":C_D.fork_0_0" dir="s" state="M"/>
    <connection from="C_D" to="C_D.pocket" fromLane="1" toLane="1" via=":C_D.fork_0_1" dir="s" state="M"/>
    <connection from="C_D" to="C_D.pocket" fromLane="1" toLane="2" via=":C_D.fork_0_2" dir="s" state="M"/>
    <connection from="C_D.pocket" to="D_Dw" fromLane="0" toLane="0" via=":D_0_0" tl="D" linkIndex="4" dir="r" state="O"/>
    <connection from="C_D.pocket" to="D_S" fromLane="0" toLane="0" via=":D_1_0" tl="D" linkIndex="5" dir="s" state="O"/>
    <connection from="C_D.pocket" to="D_S" fromLane="1" toLane="1" via=":D_1_1" tl="D" linkIndex="6" dir="s" state="O"/>
    <connection from="C_D.pocket" to="D_De" fromLane="2" toLane="0" via=":D_3_0" tl="D" linkIndex="7" dir="l" state="o"/>
    <connection from="C_F" to="C_F.pocket" fromLane="0" toLane="0" via=":C_F.fork_0_0" dir="s" state="M"/>
    <connection from="C_F" to="C_F.pocket" fromLane="1" toLane="1" via=":C_F.fork_0_1" dir="s" state="M"/>
    <connection from="C_F" to="C_F.pocket" fromLane="1" toLane="2" via=":C_F.fork_0_2" dir="s" state="M"/>
    <connection from="C_F.pocket" to="F_Fe" fromLane="0" toLane="0" via=":F_7_0" tl="F" linkIndex="0" dir="r" state="O"/>
    <connection from="C_F.pocket" to="F_N" fromLane="0" toLane="0" via=":F_8_0" tl="F" linkIndex="1" dir="s" state="O"/>
    <connection from="C_F.pocket" to="F_N" fromLane="1" toLane="1" via=":F_8_1" tl="F" linkIndex="2" dir="s" state="O"/>
    <connection from="C_F.pocket" to="F_Fw" fromLane="2" toLane="0" via=":F_10_0" tl="F" linkIndex="3" dir="l" state="o"/>
    <connection from="D_C" to="D_C.pocket" fromLane="0" toLane="0" via=":D_C.fork_0_0" dir="s" state="M"/>
    <connection from="D_C" to="D_C.pocket" fromLane="1" toLane="1" via=":D_C.fork_0_1" dir="s" state="M"/>
    <connection from="D_C" to="D_C.pocket" fromLane="1" toLane="2" via=":D_C.fork_0_2" dir="s" state="M"/>
    <connection from="D_C.pocket" to="C_B" fromLane="0" toLane="0" via=":C_8_0" tl="C" linkIndex="8" dir="r" state="O"/>
    <connection from="D_C.pocket" to="C_F" fromLane="0" toLane="0" via=":C_9_0" tl="C" linkIndex="9" dir="s" state="O"/>
    <connection from="D_C.pocket" to="C_F" fromLane="1" toLane="1" via=":C_9_1" tl="C" linkIndex="10" dir="s" state="O"/>
    <connection from="D_C.pocket" to="C_A" fromLane="2" toLane="1" via=":C_11_0" tl="C" linkIndex="11" dir="l" state="o"/>
    <connection from="De_D" to="D_C" fromLane="0" toLane="0" via=":D_4_0" tl="D" linkIndex="11" dir="r" state="o"/>
    <connection from="De_D" to="D_Dw" fromLane="0" toLane="0" via=":D_5_0" tl="D" linkIndex="12" dir="s" state="o"/>
    <connection from="De_D" to="D_S" fromLane="0" toLane="1" via=":D_6_0" tl="D" linkIndex="13" dir="l" state="o"/>
    <connection from="Dw_D" to="D_S" fromLane="0" toLane="0" via=":D_11_0" tl="D" linkIndex="8" dir="r" state="o"/>
    <connection from="Dw_D" to="D_De" fromLane="0" toLane="0" via=":D_12_0" tl="D" linkIndex="9" dir="s" state="o"/>
    <connection from="Dw_D" to="D_C" fromLane="0" toLane="1" via=":D_13_0" tl="D" linkIndex="10" dir="l" state="o"/>
    <connection from="E_B" to="E_B.pocket" fromLane="0" toLane="0" via=":E_B.fork_0_0" dir="s" state="M"/>
    <connection from="E_B" to="E_B.pocket" fromLane="1" toLane="1" via=":E_B.fork_0_1" dir="s" state="M"/>
    <connection from="E_B" to="E_B.pocket" fromLane="1" toLane="2" via=":E_B.fork_0_2" dir="s" state="M"/>
    <connection from="E_B.pocket" to="B_Bn" fromLane="0" toLane="0" via=":B_3_0" tl="B" linkIndex="4" dir="r" state="O"/>
    <connection from="E_B.pocket" to="B_C" fromLane="0" toLane="0" via=":B_4_0" tl="B" linkIndex="5" dir="s" state="O"/>
    <connection from="E_B.pocket" to="B_C" fromLane="1" toLane="1" via=":B_4_1" tl="B" linkIndex="6" dir="s" state="O"/>
    <connection from="E_B.pocket" to="B_Bs" fromLane="2" toLane="0" via=":B_6_0" tl="B" linkIndex="7" dir="l" state="o"/>
    <connection from="F_C" to="F_C.pocket" fromLane="0" toLane="0" via=":F_C.fork_0_0" dir="s" state="M"/>
    <connection from="F_C" to="F_C.pocket" fromLane="1" toLane="1" via=":F_C.fork_0_1" dir="s" state="M"/>
    <connection from="F_C" to="F_C.pocket" fromLane="1" toLane="2" via=":F_C.fork_0_2" dir="s" state="M"/>
    <connection from="F_C.pocket" to="C_A" fromLane="0" toLane="0" via=":C_0_0" tl="C" linkIndex="12" dir="r" state="O"/>
    <connection from="F_C.pocket" to="C_D" fromLane="0" toLane="0" via=":C_1_0" tl="C" linkIndex="13" dir="s" state="O"/>
    <connection from="F_C.pocket" to="C_D" fromLane="1" toLane="1" via=":C_1_1" tl="C" linkIndex="14" dir="s" state="O"/>
    <connection from="F_C.pocket" to="C_B" fromLane="2" toLane="1" via=":C_3_0" tl="C" linkIndex="15" dir="l" state="o"/>
    <connection from="Fe_F" to="F_N" fromLane="0" toLane="0" via=":F_4_0" tl="F" linkIndex="11" dir="r" state="o"/>
    <connection from="Fe_F" to="F_Fw" fromLane="0" toLane="0" via=":F_5_0" tl="F" linkIndex="12" dir="s" state="o"/>
    <connection from="Fe_F" to="F_C" fromLane="0" toLane="1" via=":F_6_0" tl="F" linkIndex="13" dir="l" state="o"/>
    <connection from="Fw_F" to="F_C" fromLane="0" toLane="0" via=":F_11_0" tl="F" linkIndex="8" dir="r" state="o"/>
    <connection from="Fw_F" to="F_Fe" fromLane="0" toLane="0" via=":F_12_0" tl="F" linkIndex="9" dir="s" state="o"/>
    <connection from="Fw_F" to="F_N" fromLane="0" toLane="1" via=":F_13_0" tl="F" linkIndex="10" dir="l" state="o"/>
    <connection from="N_F" to="N_F.pocket" fromLane="0" toLane="0" via=":N_F.fork_0_0" dir="s" state="M"/>
    <connection from="N_F" to="N_F.pocket" fromLane="1" toLane="1" via=":N_F.fork_0_1" dir="s" state="M"/>
    <connection from="N_F" to="N_F.pocket" fromLane="1" toLane="2" via=":N_F.fork_0_2" dir="s" state="M"/>
    <connection from="N_F.pocket" to="F_Fw" fromLane="0" toLane="0" via=":F_0_0" tl="F" linkIndex="4" dir="r" state="O"/>
    <connection from="N_F.pocket" to="F_C" fromLane="0" toLane="0" via=":F_1_0" tl="F" linkIndex="5" dir="s" state="O"/>
    <connection from="N_F.pocket" to="F_C" fromLane="1" toLane="1" via=":F_1_1" tl="F" linkIndex="6" dir="s" state="O"/>
    <connection from="N_F.pocket" to="F_Fe" fromLane="2" toLane="0" via=":F_3_0" tl="F" linkIndex="7" dir="l" state="o"/>
    <connection from="S_D" to="S_D.pocket" fromLane="0" toLane="0" via=":S_D.fork_0_0" dir="s" state="M"/>
    <connection from="S_D" to="S_D.pocket" fromLane="1" toLane="1" via=":S_D.fork_0_1" dir="s" state="M"/>
    <connection from="S_D" to="S_D.pocket" fromLane="1" toLane="2" via=":S_D.fork_0_2" dir="s" state="M"/>
    <connection from="S_D.pocket" to="D_De" fromLane="0" toLane="0" via=":D_7_0" tl="D" linkIndex="0" dir="r" state="O"/>
    <connection from="S_D.pocket" to="D_C" fromLane="0" toLane="0" via=":D_8_0" tl="D" linkIndex="1" dir="s" state="O"/>
    <connection from="S_D.pocket" to="D_C" fromLane="1" toLane="1" via=":D_8_1" tl="D" linkIndex="2" dir="s" state="O"/>
    <connection from="S_D.pocket" to="D_Dw" fromLane="2" toLane="0" via=":D_10_0" tl="D" linkIndex="3" dir="l" state="o"/>
    <connection from="W_A" to="W_A.pocket" fromLane="0" toLane="0" via=":W_A.fork_0_0" dir="s" state="M"/>
    <connection from="W_A" to="W_A.pocket" fromLane="1" toLane="1" via=":W_A.fork_0_1" dir="s" state="M"/>
    <connection from="W_A" to="W_A.pocket" fromLane="1" toLane="2" via=":W_A.fork_0_2" dir="s" state="M"/>
    <connection from="W_A.pocket" to="A_As" fromLane="0" toLane="0" via=":A_10_0" tl="A" linkIndex="0" dir="r" state="O"/>
    <connection from="W_A.pocket" to="A_C" fromLane="0" toLane="0" via=":A_11_0" tl="A" linkIndex="1" dir="s" state="O"/>
    <connection from="W_A.pocket" to="A_C" fromLane="1" toLane="1" via=":A_11_1" tl="A" linkIndex="2" dir="s" state="O"/>
    <connection from="W_A.pocket" to="A_An" fromLane="2" toLane="0" via=":A_13_0" tl="A" linkIndex="3" dir="l" state="o"/>

    <connection from=":A_0" to="A_W" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":A_1" to="A_As" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":A_2" to="A_C" fromLane="0" toLane="1" via=":A_14_0" dir="l" state="m"/>
    <connection from=":A_14" to="A_C" fromLane="0" toLane="1" dir="l" state="M"/>
    <connection from=":A_3" to="A_An" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":A_4" to="A_W" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":A_4" to="A_W" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":A_6" to="A_As" fromLane="0" toLane="0" via=":A_15_0" dir="l" state="m"/>
    <connection from=":A_15" to="A_As" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":A_7" to="A_C" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":A_8" to="A_An" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":A_9" to="A_W" fromLane="0" toLane="1" via=":A_16_0" dir="l" state="m"/>
    <connection from=":A_16" to="A_W" fromLane="0" toLane="1" dir="l" state="M"/>
    <connection from=":A_10" to="A_As" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":A_11" to="A_C" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":A_11" to="A_C" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":A_13" to="A_An" fromLane="0" toLane="0" via=":A_17_0" dir="l" state="m"/>
    <connection from=":A_17" to="A_An" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":A_C.fork_0" to="A_C.pocket" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":A_C.fork_0" to="A_C.pocket" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":A_C.fork_0" to="A_C.pocket" fromLane="2" toLane="2" dir="s" state="M"/>
    <connection from=":B_0" to="B_C" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":B_1" to="B_Bs" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":B_2" to="B_E" fromLane="0" toLane="1" via=":B_14_0" dir="l" state="m"/>
    <connection from=":B_14" to="B_E" fromLane="0" toLane="1" dir="l" state="M"/>
    <connection from=":B_3" to="B_Bn" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":B_4" to="B_C" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":B_4" to="B_C" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":B_6" to="B_Bs" fromLane="0" toLane="0" via=":B_15_0" dir="l" state="m"/>
    <connection from=":B_15" to="B_Bs" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":B_7" to="B_E" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":B_8" to="B_Bn" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":B_9" to="B_C" fromLane="0" toLane="1" via=":B_16_0" dir="l" state="m"/>
    <connection from=":B_16" to="B_C" fromLane="0" toLane="1" dir="l" state="M"/>
    <connection from=":B_10" to="B_Bs" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":B_11" to="B_E" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":B_11" to="B_E" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":B_13" to="B_Bn" fromLane="0" toLane="0" via=":B_17_0" dir="l" state="m"/>
    <connection from=":B_17" to="B_Bn" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":B_C.fork_0" to="B_C.pocket" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":B_C.fork_0" to="B_C.pocket" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":B_C.fork_0" to="B_C.pocket" fromLane="2" toLane="2" dir="s" state="M"/>
    <connection from=":C_0" to="C_A" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":C_1" to="C_D" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":C_1" to="C_D" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":C_3" to="C_B" fromLane="0" toLane="1" via=":C_16_0" dir="l" state="m"/>
    <connection from=":C_16" to="C_B" fromLane="0" toLane="1" dir="l" state="M"/>
    <connection from=":C_4" to="C_F" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":C_5" to="C_A" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":C_5" to="C_A" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":C_7" to="C_D" fromLane="0" toLane="1" via=":C_17_0" dir="l" state="m"/>
    <connection from=":C_17" to="C_D" fromLane="0" toLane="1" dir="l" state="M"/>
    <connection from=":C_8" to="C_B" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":C_9" to="C_F" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":C_9" to="C_F" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":C_11" to="C_A" fromLane="0" toLane="1" via=":C_18_0" dir="l" state="m"/>
    <connection from=":C_18" to="C_A" fromLane="0" toLane="1" dir="l" state="M"/>
    <connection from=":C_12" to="C_D" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":C_13" to="C_B" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":C_13" to="C_B" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":C_15" to="C_F" fromLane="0" toLane="1" via=":C_19_0" dir="l" state="m"/>
    <connection from=":C_19" to="C_F" fromLane="0" toLane="1" dir="l" state="M"/>
    <connection from=":C_A.fork_0" to="C_A.pocket" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":C_A.fork_0" to="C_A.pocket" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":C_A.fork_0" to="C_A.pocket" fromLane="2" toLane="2" dir="s" state="M"/>
    <connection from=":C_B.fork_0" to="C_B.pocket" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":C_B.fork_0" to="C_B.pocket" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":C_B.fork_0" to="C_B.pocket" fromLane="2" toLane="2" dir="s" state="M"/>
    <connection from=":C_D.fork_0" to="C_D.pocket" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":C_D.fork_0" to="C_D.pocket" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":C_D.fork_0" to="C_D.pocket" fromLane="2" toLane="2" dir="s" state="M"/>
    <connection from=":C_F.fork_0" to="C_F.pocket" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":C_F.fork_0" to="C_F.pocket" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":C_F.fork_0" to="C_F.pocket" fromLane="2" toLane="2" dir="s" state="M"/>
    <connection from=":D_0" to="D_Dw" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":D_1" to="D_S" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":D_1" to="D_S" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":D_3" to="D_De" fromLane="0" toLane="0" via=":D_14_0" dir="l" state="m"/>
    <connection from=":D_14" to="D_De" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":D_4" to="D_C" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":D_5" to="D_Dw" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":D_6" to="D_S" fromLane="0" toLane="1" via=":D_15_0" dir="l" state="m"/>
    <connection from=":D_15" to="D_S" fromLane="0" toLane="1" dir="l" state="M"/>
    <connection from=":D_7" to="D_De" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":D_8" to="D_C" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":D_8" to="D_C" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":D_10" to="D_Dw" fromLane="0" toLane="0" via=":D_16_0" dir="l" state="m"/>
    <connection from=":D_16" to="D_Dw" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":D_11" to="D_S" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":D_12" to="D_De" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":D_13" to="D_C" fromLane="0" toLane="1" via=":D_17_0" dir="l" state="m"/>
    <connection from=":D_17" to="D_C" fromLane="0" toLane="1" dir="l" state="M"/>
    <connection from=":D_C.fork_0" to="D_C.pocket" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":D_C.fork_0" to="D_C.pocket" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":D_C.fork_0" to="D_C.pocket" fromLane="2" toLane="2" dir="s" state="M"/>
    <connection from=":E_B.fork_0" to="E_B.pocket" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":E_B.fork_0" to="E_B.pocket" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":E_B.fork_0" to="E_B.pocket" fromLane="2" toLane="2" dir="s" state="M"/>
    <connection from=":F_0" to="F_Fw" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":F_1" to="F_C" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":F_1" to="F_C" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":F_3" to="F_Fe" fromLane="0" toLane="0" via=":F_14_0" dir="l" state="m"/>
    <connection from=":F_14" to="F_Fe" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":F_4" to="F_N" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":F_5" to="F_Fw" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":F_6" to="F_C" fromLane="0" toLane="1" via=":F_15_0" dir="l" state="m"/>
    <connection from=":F_15" to="F_C" fromLane="0" toLane="1" dir="l" state="M"/>
    <connection from=":F_7" to="F_Fe" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":F_8" to="F_N" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":F_8" to="F_N" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":F_10" to="F_Fw" fromLane="0" toLane="0" via=":F_16_0" dir="l" state="m"/>
    <connection from=":F_16" to="F_Fw" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":F_11" to="F_C" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":F_12" to="F_Fe" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":F_13" to="F_N" fromLane="0" toLane="1" via=":F_17_0" dir="l" state="m"/>
    <connection from=":F_17" to="F_N" fromLane="0" toLane="1" dir="l" state="M"/>
    <connection from=":F_C.fork_0" to="F_C.pocket" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":F_C.fork_0" to="F_C.pocket" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":F_C.fork_0" to="F_C.pocket" fromLane="2" toLane="2" dir="s" state="M"/>
    <connection from=":N_F.fork_0" to="N_F.pocket" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":N_F.fork_0" to="N_F.pocket" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":N_F.fork_0" to="N_F.pocket" fromLane="2" toLane="2" dir="s" state="M"/>
    <connection from=":S_D.fork_0" to="S_D.pocket" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":S_D.fork_0" to="S_D.pocket" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":S_D.fork_0" to="S_D.pocket" fromLane="2" toLane="2" dir="s" state="M"/>
    <connection from=":W_A.fork_0" to="W_A.pocket" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":W_A.fork_0" to="W_A.pocket" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":W_A.fork_0" to="W_A.pocket" fromLane="2" toLane="2" dir="s" state="M"/>

</net>
