<?xml version='1.0' encoding='UTF-8'?>
<additional>
    <busStop id="library.outbound" lane="Market_Mill_0" startPos="128" endPos="143" name="Library"/>
    <busStop id="library.inbound" lane="Mill_Market_0" startPos="258" endPos="273" name="Library"/>
</additional>
