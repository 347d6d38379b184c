<?xml version='1.0' encoding='UTF-8'?>
<routes>
    <vType id="bus" vClass="bus"/>
    <flow id="east" type="bus" line="east" begin="0" end="4500" period="exp(0.01666667)" departSpeed="max">
        <route edges="W_I W_I.pocket I_II I_II.pocket II_III II_III.pocket III_IV III_IV.pocket IV_V IV_V.pocket V_E"/>
        <stop busStop="stop_I_II" duration="normc(30,12,0,1000)"/>
        <stop busStop="stop_III_IV" duration="normc(35,15,0,1000)"/>
    </flow>
    <flow id="west" type="bus" line="west" begin="0" end="4500" period="exp(0.01666667)" departSpeed="max">
        <route edges="E_V E_V.pocket V_IV V_IV.pocket IV_III IV_III.pocket III_II II_I II_I.pocket I_W"/>
        <stop busStop="stop_IV_III" duration="normc(35,15,0,1000)"/>
        <stop busStop="stop_II_I" duration="normc(30,12,0,1000)"/>
    </flow>
</routes>
