<?xml version="1.0" encoding="UTF-8"?>
<!-- Written by sumo-busband. Load it after the scenario's own additional files. -->
<additional>
    <laneAreaDetector friendlyPos="true" file="NUL" id="busband_5366e33f27_bus0_0" lane="Mill_Market_0" pos="297.54" endPos="407.6" period="2592000" vTypes="bus" nextEdges="Mill_Market Market_W"/>
    <laneAreaDetector friendlyPos="true" file="NUL" id="busband_5366e33f27_bus0_1" lane="Mill_Market_1" pos="297.54" endPos="407.6" period="2592000" vTypes="bus" nextEdges="Mill_Market Market_W"/>
    <laneAreaDetector friendlyPos="true" file="NUL" id="busband_5366e33f27_bus1_0" lane="Mill_Market_0" pos="273.5" endPos="297.54" period="2592000" vTypes="bus" nextEdges="Mill_Market Market_W"/>
    <laneAreaDetector friendlyPos="true" file="NUL" id="busband_5366e33f27_bus1_1" lane="Mill_Market_1" pos="273.5" endPos="297.54" period="2592000" vTypes="bus" nextEdges="Mill_Market Market_W"/>
    <laneAreaDetector friendlyPos="true" file="NUL" id="busband_5366e33f27_bus2_0" lane="W_Market_0" pos="124.74" endPos="234.8" period="2592000" vTypes="bus" nextEdges="W_Market Market_Mill"/>
    <laneAreaDetector friendlyPos="true" file="NUL" id="busband_5366e33f27_bus2_1" lane="W_Market_1" pos="124.74" endPos="234.8" period="2592000" vTypes="bus" nextEdges="W_Market Market_Mill"/>
    <laneAreaDetector friendlyPos="true" file="NUL" id="busband_5366e33f27_bus3_0" lane="W_Market_0" pos="0" endPos="124.74" period="2592000" vTypes="bus" nextEdges="W_Market Market_Mill"/>
    <laneAreaDetector friendlyPos="true" file="NUL" id="busband_5366e33f27_bus3_1" lane="W_Market_1" pos="0" endPos="124.74" period="2592000" vTypes="bus" nextEdges="W_Market Market_Mill"/>
    <tlLogic id="Market" type="actuated" programID="busband" offset="39">
        <phase duration="4" state="GGGgrrrrgrrrrrr"/>
        <phase duration="40" state="GGGgGgGGgrrrrrr" minDur="11" maxDur="65"/>
        <phase duration="4" state="yyyyyyyyyrrrrrr" earlyTarget="end1"/>
        <phase duration="1" state="rrrrrrrrrrrrrrr"/>
        <phase duration="26" state="rrrrrrrrrGGgGGg" minDur="7" maxDur="51"/>
        <phase duration="4" state="rrrrrrrrryyyyyy" earlyTarget="end4"/>
        <phase duration="1" state="rrrrrrrrrrrrrrr"/>
        <param key="coordinated" value="true"/>
        <param key="cycleTime" value="80"/>
        <param key="busband.rules" value="[&quot;busband_5366e33f27&quot;,&quot;fixed&quot;,[[null,null,null,null],[null,null,null,null],[null,null,null,null],[null,null,null,null],[null,null,null,null],[null,null,null,null],[null,null,null,null]],[[[&quot;bus&quot;,&quot;Mill_Market&quot;,118.1,8.0,[1],[[[&quot;Mill_Market_0&quot;],297.54,407.6],[[&quot;Mill_Market_1&quot;],297.54,407.6]],[[375.3,201.6],[265.2,201.6]],&quot;Market_W&quot;,[&quot;bus&quot;],30.0,5.0,&quot;&quot;],[&quot;bus&quot;,&quot;Mill_Market&quot;,142.1,118.1,[1],[[[&quot;Mill_Market_0&quot;],273.5,297.54],[[&quot;Mill_Market_1&quot;],273.5,297.54]],[[399.3,201.6],[375.3,201.6]],&quot;Market_W&quot;,[&quot;bus&quot;],30.0,11.0,&quot;&quot;],[&quot;bus&quot;,&quot;W_Market&quot;,118.1,8.0,[0,1],[[[&quot;W_Market_0&quot;],124.74,234.8],[[&quot;W_Market_1&quot;],124.74,234.8]],[[124.7,198.4],[234.8,198.4]],&quot;Market_Mill&quot;,[&quot;bus&quot;],30.0,5.0,&quot;&quot;],[&quot;bus&quot;,&quot;W_Market&quot;,242.8,118.1,[0,1],[[[&quot;W_Market_0&quot;],0.0,124.74],[[&quot;W_Market_1&quot;],0.0,124.74]],[[0.0,198.4],[124.7,198.4]],&quot;Market_Mill&quot;,[&quot;bus&quot;],30.0,16.2,&quot;&quot;]],[[4.0,4.0],[21.0,65.0],[4.0,4.0],[1.0,1.0],[7.0,51.0],[4.0,4.0],[1.0,1.0]],25,25,null,&quot;it keeps its plan (v/c 0.47), and buses take only spare green&quot;,[4.0,7,4.0,1.0,7,4.0,1.0],[],null]]"/>
        <condition id="bus0" value="a:busband_5366e33f27_bus0_0 + a:busband_5366e33f27_bus0_1"/>
        <condition id="worth0" value="30 * bus0 * ( 1 + ( w:busband_5366e33f27_bus0_0 + w:busband_5366e33f27_bus0_1 ) / 20 )"/>
        <condition id="bus1" value="a:busband_5366e33f27_bus1_0 + a:busband_5366e33f27_bus1_1"/>
        <condition id="worth1" value="30 * bus1 * ( 1 + ( w:busband_5366e33f27_bus1_0 + w:busband_5366e33f27_bus1_1 ) / 20 )"/>
        <condition id="bus2" value="a:busband_5366e33f27_bus2_0 + a:busband_5366e33f27_bus2_1"/>
        <condition id="worth2" value="30 * bus2 * ( 1 + ( w:busband_5366e33f27_bus2_0 + w:busband_5366e33f27_bus2_1 ) / 20 )"/>
        <condition id="bus3" value="a:busband_5366e33f27_bus3_0 + a:busband_5366e33f27_bus3_1"/>
        <condition id="worth3" value="30 * bus3 * ( 1 + ( w:busband_5366e33f27_bus3_0 + w:busband_5366e33f27_bus3_1 ) / 20 )"/>
        <condition id="past1" value="( ( c: + 90 ) % 80 ) - 54"/>
        <condition id="pull1" value="0"/>
        <condition id="end1" value="past1 &gt;= 25 or ( g:4 &gt;= 21 and past1 &gt;= 0 and pull1 &lt; ( past1 &gt;= 0 ) * 0.5 )"/>
        <condition id="past4" value="( ( c: + 129 ) % 80 ) - 44"/>
        <condition id="pull4" value="0"/>
        <condition id="end4" value="past4 &gt;= 25 or ( past4 &gt;= -25 and pull4 &lt; ( past4 &gt;= 0 ) * 0.5 )"/>
        <condition id="calls" value="0"/>
        <assignment id="calls" check="1" value="bus0 + bus1 + bus2 + bus3"/>
        <assignment id="pull1" check="calls or pull1" value="3 * worth0 * ( past1 &lt; 25 ) + 3 * worth1 * ( past1 &lt; 14 ) + 3 * worth2 * ( past1 &lt; 25 ) + 3 * worth3 * ( past1 &lt; 8.8 )"/>
        <assignment id="pull4" check="calls or pull4" value="0 - worth0 - worth1 - worth2 - worth3"/>
    </tlLogic>
    <laneAreaDetector friendlyPos="true" file="NUL" id="busband_2ba647b218_bus0_0" lane="E_Mill_0" pos="144.74" endPos="254.8" period="2592000" vTypes="bus" nextEdges="E_Mill Mill_Market"/>
    <laneAreaDetector friendlyPos="true" file="NUL" id="busband_2ba647b218_bus0_1" lane="E_Mill_1" pos="144.74" endPos="254.8" period="2592000" vTypes="bus" nextEdges="E_Mill Mill_Market"/>
    <laneAreaDetector friendlyPos="true" file="NUL" id="busband_2ba647b218_bus1_0" lane="E_Mill_0" pos="0" endPos="144.74" period="2592000" vTypes="bus" nextEdges="E_Mill Mill_Market"/>
    <laneAreaDetector friendlyPos="true" file="NUL" id="busband_2ba647b218_bus1_1" lane="E_Mill_1" pos="0" endPos="144.74" period="2592000" vTypes="bus" nextEdges="E_Mill Mill_Market"/>
    <laneAreaDetector friendlyPos="true" file="NUL" id="busband_2ba647b218_bus2_0" lanes="Market_Mill_0 Market_Mill.pocket_0" pos="298.07" endPos="30.8" period="2592000" vTypes="bus" nextEdges="Market_Mill.pocket Mill_E"/>
    <laneAreaDetector friendlyPos="true" file="NUL" id="busband_2ba647b218_bus2_1" lanes="Market_Mill_1 Market_Mill.pocket_1" pos="298.07" endPos="30.8" period="2592000" vTypes="bus" nextEdges="Market_Mill.pocket Mill_E"/>
    <laneAreaDetector friendlyPos="true" file="NUL" id="busband_2ba647b218_bus2_2" lanes="Market_Mill_1 Market_Mill.pocket_2" pos="298.07" endPos="30.8" period="2592000" vTypes="bus" nextEdges="Market_Mill.pocket Mill_E"/>
    <laneAreaDetector friendlyPos="true" file="NUL" id="busband_2ba647b218_bus3_0" lane="Market_Mill_0" pos="143.5" endPos="298.07" period="2592000" vTypes="bus" nextEdges="Market_Mill.pocket Mill_E"/>
    <laneAreaDetector friendlyPos="true" file="NUL" id="busband_2ba647b218_bus3_1" lane="Market_Mill_1" pos="143.5" endPos="298.07" period="2592000" vTypes="bus" nextEdges="Market_Mill.pocket Mill_E"/>
    <tlLogic id="Mill" type="actuated" programID="busband" offset="10">
        <phase duration="40" state="GGgGgGGrr" minDur="11" maxDur="65"/>
        <phase duration="3" state="yygyyyyrr" earlyTarget="end0"/>
        <phase duration="8" state="rrGrrrrrr" minDur="7" maxDur="33"/>
        <phase duration="3" state="rryrrrrrr" earlyTarget="end2"/>
        <phase duration="23" state="rrrrrrrGg" minDur="7" maxDur="48"/>
        <phase duration="3" state="rrrrrrryy" earlyTarget="end4"/>
        <param key="coordinated" value="true"/>
        <param key="cycleTime" value="80"/>
        <param key="busband.rules" value="[&quot;busband_2ba647b218&quot;,&quot;fixed&quot;,[[null,null,null,null],[null,null,null,null],[null,null,null,null],[null,null,null,null],[null,null,null,null],[null,null,null,null]],[[[&quot;bus&quot;,&quot;E_Mill&quot;,118.1,8.0,[0],[[[&quot;E_Mill_0&quot;],144.74,254.8],[[&quot;E_Mill_1&quot;],144.74,254.8]],[[805.3,201.6],[695.2,201.6]],&quot;Mill_Market&quot;,[&quot;bus&quot;],30.0,5.0,&quot;&quot;],[&quot;bus&quot;,&quot;E_Mill&quot;,262.8,118.1,[0],[[[&quot;E_Mill_0&quot;],0.0,144.74],[[&quot;E_Mill_1&quot;],0.0,144.74]],[[950.0,201.6],[805.3,201.6]],&quot;Mill_Market&quot;,[&quot;bus&quot;],30.0,16.9,&quot;&quot;],[&quot;bus&quot;,&quot;Market_Mill.pocket&quot;,118.1,8.0,[0],[[[&quot;Market_Mill_0&quot;,&quot;Market_Mill.pocket_0&quot;],298.07,30.8],[[&quot;Market_Mill_1&quot;,&quot;Market_Mill.pocket_1&quot;],298.07,30.8],[[&quot;Market_Mill_1&quot;,&quot;Market_Mill.pocket_2&quot;],298.07,30.8]],[[555.3,198.4],[626.0,198.4],[634.0,195.2],[664.8,195.2]],&quot;Mill_E&quot;,[&quot;bus&quot;],30.0,5.0,&quot;&quot;],[&quot;bus&quot;,&quot;Market_Mill.pocket&quot;,272.6,118.1,[0],[[[&quot;Market_Mill_0&quot;],143.5,298.07],[[&quot;Market_Mill_1&quot;],143.5,298.07]],[[400.7,198.4],[555.3,198.4]],&quot;Mill_E&quot;,[&quot;bus&quot;],30.0,16.5,&quot;&quot;]],[[15.0,65.0],[3.0,3.0],[7.0,33.0],[3.0,3.0],[9.0,48.0],[3.0,3.0]],25,25,null,&quot;it keeps its plan (v/c 0.35), and buses take only spare green&quot;,[7,3.0,7,3.0,7,3.0],[],null]]"/>
        <condition id="bus0" value="a:busband_2ba647b218_bus0_0 + a:busband_2ba647b218_bus0_1"/>
        <condition id="worth0" value="30 * bus0 * ( 1 + ( w:busband_2ba647b218_bus0_0 + w:busband_2ba647b218_bus0_1 ) / 20 )"/>
        <condition id="bus1" value="a:busband_2ba647b218_bus1_0 + a:busband_2ba647b218_bus1_1"/>
        <condition id="worth1" value="30 * bus1 * ( 1 + ( w:busband_2ba647b218_bus1_0 + w:busband_2ba647b218_bus1_1 ) / 20 )"/>
        <condition id="bus2" value="a:busband_2ba647b218_bus2_0 + a:busband_2ba647b218_bus2_1 + a:busband_2ba647b218_bus2_2"/>
        <condition id="worth2" value="30 * bus2 * ( 1 + ( w:busband_2ba647b218_bus2_0 + w:busband_2ba647b218_bus2_1 + w:busband_2ba647b218_bus2_2 ) / 20 )"/>
        <condition id="bus3" value="a:busband_2ba647b218_bus3_0 + a:busband_2ba647b218_bus3_1"/>
        <condition id="worth3" value="30 * bus3 * ( 1 + ( w:busband_2ba647b218_bus3_0 + w:busband_2ba647b218_bus3_1 ) / 20 )"/>
        <condition id="past0" value="( ( c: + 94 ) % 80 ) - 54"/>
        <condition id="pull0" value="0"/>
        <condition id="end0" value="past0 &gt;= 25 or ( g:0 &gt;= 15 and past0 &gt;= 0 and pull0 &lt; ( past0 &gt;= 0 ) * 0.5 )"/>
        <condition id="past2" value="( ( c: + 135 ) % 80 ) - 26"/>
        <condition id="pull2" value="0"/>
        <condition id="end2" value="past2 &gt;= 25 or ( past2 &gt;= -25 and pull2 &lt; ( past2 &gt;= 0 ) * 0.5 )"/>
        <condition id="past4" value="( ( c: + 124 ) % 80 ) - 41"/>
        <condition id="pull4" value="0"/>
        <condition id="end4" value="past4 &gt;= 25 or ( r:2 &gt;= 9 and past4 &gt;= -25 and pull4 &lt; ( past4 &gt;= 0 ) * 0.5 )"/>
        <condition id="calls" value="0"/>
        <assignment id="calls" check="1" value="bus0 + bus1 + bus2 + bus3"/>
        <assignment id="pull0" check="calls or pull0" value="3 * worth0 * ( past0 &lt; 25 ) + 3 * worth1 * ( past0 &lt; 8.1 ) + 3 * worth2 * ( past0 &lt; 25 ) + 3 * worth3 * ( past0 &lt; 8.5 )"/>
        <assignment id="pull2" check="calls or pull2" value="0 - worth0 - worth1 - worth2 - worth3"/>
        <assignment id="pull4" check="calls or pull4" value="0 - worth0 - worth1 - worth2 - worth3"/>
    </tlLogic>
</additional>
