<?xml version='1.0' encoding='UTF-8'?>
<routes>
    <vType id="bus" vClass="bus"/>
    <flow id="outbound" type="bus" line="outbound" begin="0" end="1200" period="150" departSpeed="max">
        <route edges="W_Market Market_Mill Market_Mill.pocket Mill_E"/>
        <stop busStop="library.outbound" duration="normc(15,4,0,1000)" parking="true"/>
    </flow>
    <flow id="inbound" type="bus" line="inbound" begin="0" end="1200" period="150" departSpeed="max">
        <route edges="E_Mill Mill_Market Market_W"/>
        <stop busStop="library.inbound" duration="normc(15,4,0,1000)" parking="true"/>
    </flow>
</routes>
