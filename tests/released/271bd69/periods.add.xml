<?xml version="1.0" encoding="UTF-8"?>
<!-- Written by sumo-busband. Load it after the scenario's own additional files. -->
<additional>
    <tlLogic id="Market" type="static" programID="busband.0" offset="60">
        <phase duration="4" state="GGGgrrrrgrrrrrr"/>
        <phase duration="71" state="GGGgGgGGgrrrrrr"/>
        <phase duration="4" state="yyyyyyyyyrrrrrr"/>
        <phase duration="1" state="rrrrrrrrrrrrrrr"/>
        <phase duration="15" state="rrrrrrrrrGGgGGg"/>
        <phase duration="4" state="rrrrrrrrryyyyyy"/>
        <phase duration="1" state="rrrrrrrrrrrrrrr"/>
    </tlLogic>
    <tlLogic id="Market" type="static" programID="busband.1" offset="9">
        <phase duration="4" state="GGGgrrrrgrrrrrr"/>
        <phase duration="72" state="GGGgGgGGgrrrrrr"/>
        <phase duration="4" state="yyyyyyyyyrrrrrr"/>
        <phase duration="1" state="rrrrrrrrrrrrrrr"/>
        <phase duration="14" state="rrrrrrrrrGGgGGg"/>
        <phase duration="4" state="rrrrrrrrryyyyyy"/>
        <phase duration="1" state="rrrrrrrrrrrrrrr"/>
    </tlLogic>
    <tlLogic id="Market" type="static" programID="busband.transition1" offset="135">
        <phase duration="4" state="yyyyyyyyyrrrrrr"/>
        <phase duration="1" state="rrrrrrrrrrrrrrr"/>
        <phase duration="11" state="rrrrrrrrrGGgGGg"/>
        <phase duration="4" state="rrrrrrrrryyyyyy"/>
        <phase duration="1" state="rrrrrrrrrrrrrrr"/>
        <phase duration="4" state="GGGgrrrrgrrrrrr"/>
        <phase duration="58" state="GGGgGgGGgrrrrrr"/>
        <phase duration="4" state="yyyyyyyyyrrrrrr"/>
        <phase duration="1" state="rrrrrrrrrrrrrrr"/>
        <phase duration="11" state="rrrrrrrrrGGgGGg"/>
        <phase duration="4" state="rrrrrrrrryyyyyy"/>
        <phase duration="1" state="rrrrrrrrrrrrrrr"/>
        <phase duration="4" state="GGGgrrrrgrrrrrr"/>
        <phase duration="58" state="GGGgGgGGgrrrrrr"/>
        <phase duration="4" state="yyyyyyyyyrrrrrr"/>
        <phase duration="1" state="rrrrrrrrrrrrrrr"/>
        <phase duration="11" state="rrrrrrrrrGGgGGg"/>
        <phase duration="4" state="rrrrrrrrryyyyyy"/>
        <phase duration="1" state="rrrrrrrrrrrrrrr"/>
        <phase duration="4" state="GGGgrrrrgrrrrrr"/>
        <phase duration="59" state="GGGgGgGGgrrrrrr"/>
    </tlLogic>
    <tlLogic id="Market" type="static" programID="busband.transition2" offset="4">
        <phase duration="4" state="rrrrrrrrryyyyyy"/>
        <phase duration="1" state="rrrrrrrrrrrrrrr"/>
        <phase duration="4" state="GGGgrrrrgrrrrrr"/>
        <phase duration="41" state="GGGgGgGGgrrrrrr"/>
    </tlLogic>
    <WAUT id="busband:Market" refTime="0" startProg="busband.0">
        <wautSwitch time="635" to="busband.transition1"/>
        <wautSwitch time="885" to="busband.1"/>
        <wautSwitch time="1204" to="busband.transition2"/>
        <wautSwitch time="1254" to="0"/>
    </WAUT>
    <wautJunction wautID="busband:Market" junctionID="Market"/>
    <tlLogic id="Mill" type="static" programID="busband.0" offset="65">
        <phase duration="70" state="GGgGgGGrr"/>
        <phase duration="3" state="yygyyyyrr"/>
        <phase duration="7" state="rrGrrrrrr"/>
        <phase duration="3" state="rryrrrrrr"/>
        <phase duration="14" state="rrrrrrrGg"/>
        <phase duration="3" state="rrrrrrryy"/>
    </tlLogic>
    <tlLogic id="Mill" type="static" programID="busband.1" offset="13">
        <phase duration="69" state="GGgGgGGrr"/>
        <phase duration="3" state="yygyyyyrr"/>
        <phase duration="7" state="rrGrrrrrr"/>
        <phase duration="3" state="rryrrrrrr"/>
        <phase duration="15" state="rrrrrrrGg"/>
        <phase duration="3" state="rrrrrrryy"/>
    </tlLogic>
    <tlLogic id="Mill" type="static" programID="busband.transition1" offset="141">
        <phase duration="3" state="yygyyyyrr"/>
        <phase duration="7" state="rrGrrrrrr"/>
        <phase duration="3" state="rryrrrrrr"/>
        <phase duration="12" state="rrrrrrrGg"/>
        <phase duration="3" state="rrrrrrryy"/>
        <phase duration="54" state="GGgGgGGrr"/>
        <phase duration="3" state="yygyyyyrr"/>
        <phase duration="7" state="rrGrrrrrr"/>
        <phase duration="3" state="rryrrrrrr"/>
        <phase duration="12" state="rrrrrrrGg"/>
        <phase duration="3" state="rrrrrrryy"/>
        <phase duration="54" state="GGgGgGGrr"/>
        <phase duration="3" state="yygyyyyrr"/>
        <phase duration="7" state="rrGrrrrrr"/>
        <phase duration="3" state="rryrrrrrr"/>
        <phase duration="12" state="rrrrrrrGg"/>
        <phase duration="3" state="rrrrrrryy"/>
        <phase duration="55" state="GGgGgGGrr"/>
    </tlLogic>
    <tlLogic id="Mill" type="static" programID="busband.transition2" offset="22">
        <phase duration="3" state="rrrrrrryy"/>
        <phase duration="32" state="GGgGgGGrr"/>
        <phase duration="3" state="yygyyyyrr"/>
        <phase duration="7" state="rrGrrrrrr"/>
        <phase duration="3" state="rryrrrrrr"/>
        <phase duration="18" state="rrrrrrrGg"/>
        <phase duration="3" state="rrrrrrryy"/>
        <phase duration="32" state="GGgGgGGrr"/>
        <phase duration="3" state="yygyyyyrr"/>
        <phase duration="7" state="rrGrrrrrr"/>
        <phase duration="3" state="rryrrrrrr"/>
        <phase duration="18" state="rrrrrrrGg"/>
    </tlLogic>
    <WAUT id="busband:Mill" refTime="0" startProg="busband.0">
        <wautSwitch time="635" to="busband.transition1"/>
        <wautSwitch time="882" to="busband.1"/>
        <wautSwitch time="1210" to="busband.transition2"/>
        <wautSwitch time="1342" to="0"/>
    </WAUT>
    <wautJunction wautID="busband:Mill" junctionID="Mill"/>
</additional>
