<?xml version='1.0' encoding='UTF-8'?>
<additional>
    <busStop id="stop_I_II" lane="I_II_0" startPos="180" endPos="210"/>
    <busStop id="stop_II_I" lane="II_I_0" startPos="180" endPos="210"/>
    <busStop id="stop_III_IV" lane="III_IV_0" startPos="210" endPos="240"/>
    <busStop id="stop_IV_III" lane="IV_III_0" startPos="210" endPos="240"/>
</additional>
