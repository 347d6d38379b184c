<?xml version="1.0" encoding="UTF-8"?>
<!-- Written by sumo-busband. Load it after the scenario's own additional files. -->
<additional>
    <tlLogic id="B" type="static" programID="busband" offset="0">
        <phase duration="56" state="GGGgGGGgrrrrrr"/>
        <phase duration="3" state="yyyyyyyyrrrrrr"/>
        <phase duration="2" state="rrrrrrrrrrrrrr"/>
        <phase duration="34" state="rrrrrrrrGGgGGg"/>
        <phase duration="3" state="rrrrrrrryyyyyy"/>
        <phase duration="2" state="rrrrrrrrrrrrrr"/>
    </tlLogic>
    <tlLogic id="C" type="static" programID="busband" offset="0">
        <phase duration="38" state="GGGgGGGgrrrrrrrr"/>
        <phase duration="3" state="yyygyyygrrrrrrrr"/>
        <phase duration="9" state="rrrGrrrGrrrrrrrr"/>
        <phase duration="3" state="rrryrrryrrrrrrrr"/>
        <phase duration="2" state="rrrrrrrrrrrrrrrr"/>
        <phase duration="40" state="rrrrrrrrGGGgGGGg"/>
        <phase duration="3" state="rrrrrrrryyyyyyyy"/>
        <phase duration="2" state="rrrrrrrrrrrrrrrr"/>
    </tlLogic>
</additional>
