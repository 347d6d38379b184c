<?xml version="1.0" encoding="UTF-8"?>
<net version="1.20" junctionCornerDetail="5" limitTurnSpeed="5.50" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/net_file.xsd">

    <location netOffset="0.00,200.00" convBoundary="0.00,0.00,950.00,400.00" origBoundary="0.00,-200.00,950.00,200.00" projParameter="!"/>

    <edge id=":Market_0" function="internal">
        <lane id=":Market_0_0" index="0" speed="7.33" length="11.73" shape="248.40,210.40 248.05,206.55 247.00,203.80 245.25,202.15 242.80,201.60"/>
    </edge>
    <edge id=":Market_1" function="internal">
        <lane id=":Market_1_0" index="0" speed="11.11" length="20.80" shape="248.40,210.40 248.40,189.60"/>
    </edge>
    <edge id=":Market_2" function="internal">
        <lane id=":Market_2_0" index="0" speed="8.67" length="5.56" shape="248.40,210.40 248.95,205.15 249.06,204.89"/>
    </edge>
    <edge id=":Market_15" function="internal">
        <lane id=":Market_15_0" index="0" speed="8.67" length="11.29" shape="249.06,204.89 250.60,201.40 253.35,199.15 257.20,198.40"/>
    </edge>
    <edge id=":Market_3" function="internal">
        <lane id=":Market_3_0" index="0" allow="bus" speed="6.51" length="9.03" shape="257.20,204.80 254.75,205.15 253.00,206.20 251.95,207.95 251.60,210.40"/>
    </edge>
    <edge id=":Market_4" function="internal">
        <lane id=":Market_4_0" index="0" allow="bus" speed="13.89" length="14.40" shape="257.20,204.80 242.80,204.80"/>
    </edge>
    <edge id=":Market_5" function="internal">
        <lane id=":Market_5_0" index="0" speed="7.33" length="2.51" shape="257.20,201.60 254.75,202.15"/>
    </edge>
    <edge id=":Market_6" function="internal">
        <lane id=":Market_6_0" index="0" speed="13.89" length="14.40" shape="257.20,201.60 242.80,201.60"/>
    </edge>
    <edge id=":Market_7" function="internal">
        <lane id=":Market_7_0" index="0" speed="8.67" length="3.71" shape="257.20,201.60 253.56,200.89"/>
    </edge>
    <edge id=":Market_16" function="internal">
        <lane id=":Market_16_0" index="0" speed="7.33" length="9.21" shape="254.75,202.15 253.00,203.80 251.95,206.55 251.60,210.40"/>
    </edge>
    <edge id=":Market_17" function="internal">
        <lane id=":Market_17_0" index="0" speed="8.67" length="13.14" shape="253.56,200.89 253.35,200.85 250.60,198.60 248.95,194.85 248.40,189.60"/>
    </edge>
    <edge id=":Market_8" function="internal">
        <lane id=":Market_8_0" index="0" speed="6.51" length="9.03" shape="251.60,189.60 251.95,192.05 253.00,193.80 254.75,194.85 257.20,195.20"/>
    </edge>
    <edge id=":Market_9" function="internal">
        <lane id=":Market_9_0" index="0" speed="11.11" length="20.80" shape="251.60,189.60 251.60,210.40"/>
    </edge>
    <edge id=":Market_10" function="internal">
        <lane id=":Market_10_0" index="0" speed="8.67" length="5.56" shape="251.60,189.60 251.05,194.85 250.94,195.11"/>
    </edge>
    <edge id=":Market_18" function="internal">
        <lane id=":Market_18_0" index="0" speed="8.67" length="11.29" shape="250.94,195.11 249.40,198.60 246.65,200.85 242.80,201.60"/>
    </edge>
    <edge id=":Market_11" function="internal">
        <lane id=":Market_11_0" index="0" speed="6.51" length="9.03" shape="242.80,195.20 245.25,194.85 247.00,193.80 248.05,192.05 248.40,189.60"/>
    </edge>
    <edge id=":Market_12" function="internal">
        <lane id=":Market_12_0" index="0" speed="13.89" length="14.40" shape="242.80,195.20 257.20,195.20"/>
        <lane id=":Market_12_1" index="1" speed="13.89" length="14.40" shape="242.80,198.40 257.20,198.40"/>
    </edge>
    <edge id=":Market_14" function="internal">
        <lane id=":Market_14_0" index="0" speed="8.67" length="3.71" shape="242.80,198.40 246.44,199.11"/>
    </edge>
    <edge id=":Market_19" function="internal">
        <lane id=":Market_19_0" index="0" speed="8.67" length="13.14" shape="246.44,199.11 246.65,199.15 249.40,201.40 251.05,205.15 251.60,210.40"/>
    </edge>
    <edge id=":Market_Mill.fork_0" function="internal">
        <lane id=":Market_Mill.fork_0_0" index="0" speed="13.89" length="8.54" shape="626.00,195.20 628.46,194.70 630.00,193.60 631.54,192.50 634.00,192.00"/>
        <lane id=":Market_Mill.fork_0_1" index="1" speed="13.89" length="8.54" shape="626.00,198.40 628.46,197.90 630.00,196.80 631.54,195.70 634.00,195.20"/>
        <lane id=":Market_Mill.fork_0_2" index="2" speed="13.89" length="8.54" shape="626.00,198.40 634.00,198.40"/>
    </edge>
    <edge id=":Mill_0" function="internal">
        <lane id=":Mill_0_0" index="0" speed="7.33" length="11.73" shape="678.40,210.40 678.05,206.55 677.00,203.80 675.25,202.15 672.80,201.60"/>
    </edge>
    <edge id=":Mill_1" function="internal">
        <lane id=":Mill_1_0" index="0" speed="8.67" length="16.85" shape="678.40,210.40 678.95,205.15 680.60,201.40 683.35,199.15 687.20,198.40"/>
    </edge>
    <edge id=":Mill_2" function="internal">
        <lane id=":Mill_2_0" index="0" allow="bus" speed="6.51" length="9.03" shape="687.20,204.80 684.75,205.15 683.00,206.20 681.95,207.95 681.60,210.40"/>
    </edge>
    <edge id=":Mill_3" function="internal">
        <lane id=":Mill_3_0" index="0" allow="bus" speed="13.89" length="14.40" shape="687.20,204.80 672.80,204.80"/>
    </edge>
    <edge id=":Mill_4" function="internal">
        <lane id=":Mill_4_0" index="0" speed="7.33" length="2.51" shape="687.20,201.60 684.75,202.15"/>
    </edge>
    <edge id=":Mill_5" function="internal">
        <lane id=":Mill_5_0" index="0" speed="13.89" length="14.40" shape="687.20,201.60 672.80,201.60"/>
    </edge>
    <edge id=":Mill_9" function="internal">
        <lane id=":Mill_9_0" index="0" speed="7.33" length="9.21" shape="684.75,202.15 683.00,203.80 681.95,206.55 681.60,210.40"/>
    </edge>
    <edge id=":Mill_6" function="internal">
        <lane id=":Mill_6_0" index="0" speed="13.89" length="14.86" shape="672.80,192.00 677.12,192.50 680.00,193.60 682.88,194.70 687.20,195.20"/>
        <lane id=":Mill_6_1" index="1" speed="13.89" length="14.86" shape="672.80,195.20 677.12,195.70 680.00,196.80 682.88,197.90 687.20,198.40"/>
    </edge>
    <edge id=":Mill_8" function="internal">
        <lane id=":Mill_8_0" index="0" speed="8.67" length="3.71" shape="672.80,198.40 676.44,199.11"/>
    </edge>
    <edge id=":Mill_10" function="internal">
        <lane id=":Mill_10_0" index="0" speed="8.67" length="13.14" shape="676.44,199.11 676.65,199.15 679.40,201.40 681.05,205.15 681.60,210.40"/>
    </edge>

    <edge id="E_Mill" from="E" to="Mill" name="High Street" priority="-1">
        <lane id="E_Mill_0" index="0" allow="bus" speed="13.89" length="262.80" shape="950.00,204.80 687.20,204.80"/>
        <lane id="E_Mill_1" index="1" speed="13.89" length="262.80" shape="950.00,201.60 687.20,201.60"/>
    </edge>
    <edge id="Market_Marketn" from="Market" to="Marketn" name="Market Street" priority="-1">
        <lane id="Market_Marketn_0" index="0" speed="11.11" length="189.60" shape="251.60,210.40 251.60,400.00"/>
    </edge>
    <edge id="Market_Markets" from="Market" to="Markets" name="Market Street" priority="-1">
        <lane id="Market_Markets_0" index="0" speed="11.11" length="189.60" shape="248.40,189.60 248.40,0.00"/>
    </edge>
    <edge id="Market_Mill" from="Market" to="Market_Mill.fork" name="High Street" priority="-1">
        <lane id="Market_Mill_0" index="0" speed="13.89" length="368.80" shape="257.20,195.20 626.00,195.20"/>
        <lane id="Market_Mill_1" index="1" speed="13.89" length="368.80" shape="257.20,198.40 626.00,198.40"/>
    </edge>
    <edge id="Market_Mill.pocket" from="Market_Mill.fork" to="Mill" name="High Street" priority="-1">
        <lane id="Market_Mill.pocket_0" index="0" speed="13.89" length="38.80" shape="634.00,192.00 672.80,192.00"/>
        <lane id="Market_Mill.pocket_1" index="1" speed="13.89" length="38.80" shape="634.00,195.20 672.80,195.20"/>
        <lane id="Market_Mill.pocket_2" index="2" speed="13.89" length="38.80" shape="634.00,198.40 672.80,198.40"/>
    </edge>
    <edge id="Market_W" from="Market" to="W" name="High Street" priority="-1">
        <lane id="Market_W_0" index="0" allow="bus" speed="13.89" length="242.80" shape="242.80,204.80 0.00,204.80"/>
        <lane id="Market_W_1" index="1" speed="13.89" length="242.80" shape="242.80,201.60 0.00,201.60"/>
    </edge>
    <edge id="Marketn_Market" from="Marketn" to="Market" name="Market Street" priority="-1">
        <lane id="Marketn_Market_0" index="0" speed="11.11" length="189.60" shape="248.40,400.00 248.40,210.40"/>
    </edge>
    <edge id="Markets_Market" from="Markets" to="Market" name="Market Street" priority="-1">
        <lane id="Markets_Market_0" index="0" speed="11.11" length="189.60" shape="251.60,0.00 251.60,189.60"/>
    </edge>
    <edge id="Mill_E" from="Mill" to="E" name="High Street" priority="-1">
        <lane id="Mill_E_0" index="0" speed="13.89" length="262.80" shape="687.20,195.20 950.00,195.20"/>
        <lane id="Mill_E_1" index="1" speed="13.89" length="262.80" shape="687.20,198.40 950.00,198.40"/>
    </edge>
    <edge id="Mill_Market" from="Mill" to="Market" name="High Street" priority="-1">
        <lane id="Mill_Market_0" index="0" allow="bus" speed="13.89" length="415.60" shape="672.80,204.80 257.20,204.80"/>
        <lane id="Mill_Market_1" index="1" speed="13.89" length="415.60" shape="672.80,201.60 257.20,201.60"/>
    </edge>
    <edge id="Mill_Milln" from="Mill" to="Milln" priority="-1">
        <lane id="Mill_Milln_0" index="0" speed="11.11" length="189.60" shape="681.60,210.40 681.60,400.00"/>
    </edge>
    <edge id="Milln_Mill" from="Milln" to="Mill" priority="-1">
        <lane id="Milln_Mill_0" index="0" speed="11.11" length="189.60" shape="678.40,400.00 678.40,210.40"/>
    </edge>
    <edge id="W_Market" from="W" to="Market" name="High Street" priority="-1">
        <lane id="W_Market_0" index="0" speed="13.89" length="242.80" shape="0.00,195.20 242.80,195.20"/>
        <lane id="W_Market_1" index="1" speed="13.89" length="242.80" shape="0.00,198.40 242.80,198.40"/>
    </edge>

    <tlLogic id="Market" type="static" programID="0" offset="10">
        <phase duration="4"  state="GGGgrrrrgrrrrrr"/>
        <phase duration="40" state="GGGgGgGGgrrrrrr"/>
        <phase duration="4"  state="yyyyyyyyyrrrrrr"/>
        <phase duration="1"  state="rrrrrrrrrrrrrrr"/>
        <phase duration="26" state="rrrrrrrrrGGgGGg"/>
        <phase duration="4"  state="rrrrrrrrryyyyyy"/>
        <phase duration="1"  state="rrrrrrrrrrrrrrr"/>
    </tlLogic>
    <tlLogic id="Mill" type="static" programID="0" offset="65">
        <phase duration="40" state="GGgGgGGrr"/>
        <phase duration="3"  state="yygyyyyrr"/>
        <phase duration="8"  state="rrGrrrrrr"/>
        <phase duration="3"  state="rryrrrrrr"/>
        <phase duration="23" state="rrrrrrrGg"/>
        <phase duration="3"  state="rrrrrrryy"/>
    </tlLogic>

    <junction id="E" type="dead_end" x="950.00" y="200.00" incLanes="Mill_E_0 Mill_E_1" intLanes="" shape="950.00,200.00 950.00,193.60 950.00,200.00"/>
    <junction id="Market" type="traffic_light" x="250.00" y="200.00" incLanes="Marketn_Market_0 Mill_Market_0 Mill_Market_1 Markets_Market_0 W_Market_0 W_Market_1" intLanes=":Market_0_0 :Market_1_0 :Market_15_0 :Market_3_0 :Market_4_0 :Market_16_0 :Market_6_0 :Market_17_0 :Market_8_0 :Market_9_0 :Market_18_0 :Market_11_0 :Market_12_0 :Market_12_1 :Market_19_0" shape="246.80,210.40 253.20,210.40 253.64,208.18 254.20,207.40 254.98,206.84 255.98,206.51 257.20,206.40 257.20,193.60 254.98,193.16 254.20,192.60 253.64,191.82 253.31,190.82 253.20,189.60 246.80,189.60 246.36,191.82 245.80,192.60 245.02,193.16 244.02,193.49 242.80,193.60 242.80,206.40 245.02,206.84 245.80,207.40 246.36,208.18 246.69,209.18">
        <request index="0"  response="000000001010000" foes="000010001010000" cont="0"/>
        <request index="1"  response="111100011010000" foes="111110011010000" cont="0"/>
        <request index="2"  response="111001011010000" foes="111001011010000" cont="1"/>
        <request index="3"  response="000000000000000" foes="100001000100000" cont="0"/>
        <request index="4"  response="000000000000100" foes="100001000100111" cont="0"/>
        <request index="5"  response="000000000011000" foes="100001000011000" cont="1"/>
        <request index="6"  response="000010000000100" foes="100011000000111" cont="0"/>
        <request index="7"  response="011110000000100" foes="011111000000110" cont="1"/>
        <request index="8"  response="011000000000000" foes="011000000000000" cont="0"/>
        <request index="9"  response="111000011111000" foes="111000011111100" cont="0"/>
        <request index="10" response="111000011010011" foes="111000011010011" cont="1"/>
        <request index="11" response="000000000000000" foes="000000010000010" cont="0"/>
        <request index="12" response="000010000000000" foes="000011110000110" cont="0"/>
        <request index="13" response="000010000000100" foes="000011110000110" cont="0"/>
        <request index="14" response="000010001111100" foes="000011001111110" cont="1"/>
    </junction>
    <junction id="Market_Mill.fork" type="priority" x="630.00" y="200.00" incLanes="Market_Mill_0 Market_Mill_1" intLanes=":Market_Mill.fork_0_0 :Market_Mill.fork_0_1 :Market_Mill.fork_0_2" shape="634.00,200.00 634.00,190.40 630.97,191.23 629.03,192.77 627.79,193.36 626.00,193.60 626.00,200.00">
        <request index="0" response="000" foes="000" cont="0"/>
        <request index="1" response="000" foes="000" cont="0"/>
        <request index="2" response="000" foes="000" cont="0"/>
    </junction>
    <junction id="Marketn" type="dead_end" x="250.00" y="400.00" incLanes="Market_Marketn_0" intLanes="" shape="250.00,400.00 253.20,400.00 250.00,400.00"/>
    <junction id="Markets" type="dead_end" x="250.00" y="0.00" incLanes="Market_Markets_0" intLanes="" shape="250.00,0.00 246.80,0.00 250.00,0.00"/>
    <junction id="Mill" type="traffic_light" x="680.00" y="200.00" incLanes="Milln_Mill_0 E_Mill_0 E_Mill_1 Market_Mill.pocket_0 Market_Mill.pocket_1 Market_Mill.pocket_2" intLanes=":Mill_0_0 :Mill_1_0 :Mill_2_0 :Mill_3_0 :Mill_9_0 :Mill_5_0 :Mill_6_0 :Mill_6_1 :Mill_10_0" shape="676.80,210.40 683.20,210.40 683.64,208.18 684.20,207.40 684.98,206.84 685.98,206.51 687.20,206.40 687.20,193.60 684.08,193.36 681.83,192.77 678.17,191.23 675.92,190.64 672.80,190.40 672.80,206.40 675.02,206.84 675.80,207.40 676.36,208.18 676.69,209.18">
        <request index="0" response="000101000" foes="000101000" cont="0"/>
        <request index="1" response="111101000" foes="111101000" cont="0"/>
        <request index="2" response="000000000" foes="100010000" cont="0"/>
        <request index="3" response="000000000" foes="100010011" cont="0"/>
        <request index="4" response="000001100" foes="100001100" cont="1"/>
        <request index="5" response="000000000" foes="100000011" cont="0"/>
        <request index="6" response="000000000" foes="000000010" cont="0"/>
        <request index="7" response="000000000" foes="000000010" cont="0"/>
        <request index="8" response="000111100" foes="000111110" cont="1"/>
    </junction>
    <junction id="Milln" type="dead_end" x="680.00" y="400.00" incLanes="Mill_Milln_0" intLanes="" shape="680.00,400.00 683.20,400.00 680.00,400.00"/>
    <junction id="W" type="dead_end" x="0.00" y="200.00" incLanes="Market_W_0 Market_W_1" intLanes="" shape="0.00,200.00 0.00,206.40 0.00,200.00"/>

    <junction id=":Market_15_0" type="internal" x="249.06" y="204.89" incLanes=":Market_2_0 Markets_Market_0" intLanes=":Market_4_0 :Market_6_0 :Market_7_0 :Market_8_0 :Market_9_0 :Market_12_0 :Market_12_1 :Market_14_0"/>
    <junction id=":Market_16_0" type="internal" x="254.75" y="202.15" incLanes=":Market_5_0 Mill_Market_0" intLanes=":Market_3_0 :Market_4_0 :Market_9_0 :Market_14_0"/>
    <junction id=":Market_17_0" type="internal" x="253.56" y="200.89" incLanes=":Market_7_0 W_Market_0 W_Market_1" intLanes=":Market_1_0 :Market_2_0 :Market_9_0 :Market_10_0 :Market_11_0 :Market_12_0 :Market_12_1"/>
    <junction id=":Market_18_0" type="internal" x="250.94" y="195.11" incLanes=":Market_10_0 Marketn_Market_0" intLanes=":Market_0_0 :Market_1_0 :Market_4_0 :Market_6_0 :Market_7_0 :Market_12_0 :Market_12_1 :Market_14_0"/>
    <junction id=":Market_19_0" type="internal" x="246.44" y="199.11" incLanes=":Market_14_0 Mill_Market_0 Mill_Market_1" intLanes=":Market_1_0 :Market_2_0 :Market_3_0 :Market_4_0 :Market_5_0 :Market_6_0 :Market_9_0 :Market_10_0"/>
    <junction id=":Mill_9_0" type="internal" x="684.75" y="202.15" incLanes=":Mill_4_0 E_Mill_0" intLanes=":Mill_2_0 :Mill_3_0 :Mill_8_0"/>
    <junction id=":Mill_10_0" type="internal" x="676.44" y="199.11" incLanes=":Mill_8_0 E_Mill_0 E_Mill_1" intLanes=":Mill_1_0 :Mill_2_0 :Mill_3_0 :Mill_4_0 :Mill_5_0"/>

    <connection from="E_Mill" to="Mill_Milln" fromLane="0" toLane="0" via=":Mill_2_0" tl="Mill" linkIndex="3" dir="r" state="O"/>
    <connection from="E_Mill" to="Mill_Market" fromLane="0" toLane="0" via=":Mill_3_0" tl="Mill" linkIndex="5" dir="s" state="O"/>
    <connection from="E_Mill" to="Mill_Milln" fromLane="1" toLane="0" via=":Mill_4_0" tl="Mill" linkIndex="4" dir="r" state="o"/>
    <connection from="E_Mill" to="Mill_Market" fromLane="1" toLane="1" via=":Mill_5_0" tl="Mill" linkIndex="6" dir="s" state="O"/>
    <connection from="Market_Mill" to="Market_Mill.pocket" fromLane="0" toLane="0" via=":Market_Mill.fork_0_0" dir="s" state="M"/>
    <connection from="Market_Mill" to="Market_Mill.pocket" fromLane="1" toLane="1" via=":Market_Mill.fork_0_1" dir="s" state="M"/>
    <connection from="Market_Mill" to="Market_Mill.pocket" fromLane="1" toLane="2" via=":Market_Mill.fork_0_2" dir="s" state="M"/>
    <connection from="Market_Mill.pocket" to="Mill_E" fromLane="0" toLane="0" via=":Mill_6_0" tl="Mill" linkIndex="0" dir="s" state="O"/>
    <connection from="Market_Mill.pocket" to="Mill_E" fromLane="1" toLane="1" via=":Mill_6_1" tl="Mill" linkIndex="1" dir="s" state="O"/>
    <connection from="Market_Mill.pocket" to="Mill_Milln" fromLane="2" toLane="0" via=":Mill_8_0" tl="Mill" linkIndex="2" dir="l" state="o"/>
    <connection from="Marketn_Market" to="Market_W" fromLane="0" toLane="1" via=":Market_0_0" tl="Market" linkIndex="9" dir="r" state="o"/>
    <connection from="Marketn_Market" to="Market_Markets" fromLane="0" toLane="0" via=":Market_1_0" tl="Market" linkIndex="10" dir="s" state="o"/>
    <connection from="Marketn_Market" to="Market_Mill" fromLane="0" toLane="1" via=":Market_2_0" tl="Market" linkIndex="11" dir="l" state="o"/>
    <connection from="Markets_Market" to="Market_Mill" fromLane="0" toLane="0" via=":Market_8_0" tl="Market" linkIndex="12" dir="r" state="o"/>
    <connection from="Markets_Market" to="Market_Marketn" fromLane="0" toLane="0" via=":Market_9_0" tl="Market" linkIndex="13" dir="s" state="o"/>
    <connection from="Markets_Market" to="Market_W" fromLane="0" toLane="1" via=":Market_10_0" tl="Market" linkIndex="14" dir="l" state="o"/>
    <connection from="Mill_Market" to="Market_Marketn" fromLane="0" toLane="0" via=":Market_3_0" tl="Market" linkIndex="4" dir="r" state="O"/>
    <connection from="Mill_Market" to="Market_W" fromLane="0" toLane="0" via=":Market_4_0" tl="Market" linkIndex="6" dir="s" state="O"/>
    <connection from="Mill_Market" to="Market_Marketn" fromLane="1" toLane="0" via=":Market_5_0" tl="Market" linkIndex="5" dir="r" state="o"/>
    <connection from="Mill_Market" to="Market_W" fromLane="1" toLane="1" via=":Market_6_0" tl="Market" linkIndex="7" dir="s" state="O"/>
    <connection from="Mill_Market" to="Market_Markets" fromLane="1" toLane="0" via=":Market_7_0" tl="Market" linkIndex="8" dir="l" state="o"/>
    <connection from="Milln_Mill" to="Mill_Market" fromLane="0" toLane="1" via=":Mill_0_0" tl="Mill" linkIndex="7" dir="r" state="o"/>
    <connection from="Milln_Mill" to="Mill_E" fromLane="0" toLane="1" via=":Mill_1_0" tl="Mill" linkIndex="8" dir="l" state="o"/>
    <connection from="W_Market" to="Market_Markets" fromLane="0" toLane="0" via=":Market_11_0" tl="Market" linkIndex="0" dir="r" state="O"/>
    <connection from="W_Market" to="Market_Mill" fromLane="0" toLane="0" via=":Market_12_0" tl="Market" linkIndex="1" dir="s" state="O"/>
    <connection from="W_Market" to="Market_Mill" fromLane="1" toLane="1" via=":Market_12_1" tl="Market" linkIndex="2" dir="s" state="O"/>
    <connection from="W_Market" to="Market_Marketn" fromLane="1" toLane="0" via=":Market_14_0" tl="Market" linkIndex="3" dir="l" state="o"/>

    <connection from=":Market_0" to="Market_W" fromLane="0" toLane="1" dir="r" state="M"/>
    <connection from=":Market_1" to="Market_Markets" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":Market_2" to="Market_Mill" fromLane="0" toLane="1" via=":Market_15_0" dir="l" state="m"/>
    <connection from=":Market_15" to="Market_Mill" fromLane="0" toLane="1" dir="l" state="M"/>
    <connection from=":Market_3" to="Market_Marketn" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":Market_4" to="Market_W" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":Market_5" to="Market_Marketn" fromLane="0" toLane="0" via=":Market_16_0" dir="r" state="m"/>
    <connection from=":Market_16" to="Market_Marketn" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":Market_6" to="Market_W" fromLane="0" toLane="1" dir="s" state="M"/>
    <connection from=":Market_7" to="Market_Markets" fromLane="0" toLane="0" via=":Market_17_0" dir="l" state="m"/>
    <connection from=":Market_17" to="Market_Markets" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":Market_8" to="Market_Mill" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":Market_9" to="Market_Marketn" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":Market_10" to="Market_W" fromLane="0" toLane="1" via=":Market_18_0" dir="l" state="m"/>
    <connection from=":Market_18" to="Market_W" fromLane="0" toLane="1" dir="l" state="M"/>
    <connection from=":Market_11" to="Market_Markets" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":Market_12" to="Market_Mill" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":Market_12" to="Market_Mill" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":Market_14" to="Market_Marketn" fromLane="0" toLane="0" via=":Market_19_0" dir="l" state="m"/>
    <connection from=":Market_19" to="Market_Marketn" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":Market_Mill.fork_0" to="Market_Mill.pocket" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":Market_Mill.fork_0" to="Market_Mill.pocket" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":Market_Mill.fork_0" to="Market_Mill.pocket" fromLane="2" toLane="2" dir="s" state="M"/>
    <connection from=":Mill_0" to="Mill_Market" fromLane="0" toLane="1" dir="r" state="M"/>
    <connection from=":Mill_1" to="Mill_E" fromLane="0" toLane="1" dir="l" state="M"/>
    <connection from=":Mill_2" to="Mill_Milln" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":Mill_3" to="Mill_Market" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":Mill_4" to="Mill_Milln" fromLane="0" toLane="0" via=":Mill_9_0" dir="r" state="m"/>
    <connection from=":Mill_9" to="Mill_Milln" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":Mill_5" to="Mill_Market" fromLane="0" toLane="1" dir="s" state="M"/>
    <connection from=":Mill_6" to="Mill_E" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":Mill_6" to="Mill_E" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":Mill_8" to="Mill_Milln" fromLane="0" toLane="0" via=":Mill_10_0" dir="l" state="m"/>
    <connection from=":Mill_10" to="Mill_Milln" fromLane="0" toLane="0" dir="l" state="M"/>

</net>
