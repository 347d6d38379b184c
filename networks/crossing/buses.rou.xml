<?xml version='1.0' encoding='UTF-8'?>
<routes>
    <vType id="bus" vClass="bus"/>
    <flow id="1E" type="bus" line="1E" begin="0" end="3600" period="exp(0.00416667)" departSpeed="max">
        <route edges="W_A W_A.pocket A_C A_C.pocket C_B C_B.pocket B_E"/>
        <stop busStop="stop_A_C" duration="norm(20,5)"/>
    </flow>
    <flow id="1W" type="bus" line="1W" begin="0" end="3600" period="exp(0.00416667)" departSpeed="max">
        <route edges="E_B E_B.pocket B_C B_C.pocket C_A C_A.pocket A_W"/>
        <stop busStop="stop_C_A" duration="norm(20,5)"/>
    </flow>
    <flow id="2N" type="bus" line="2N" begin="0" end="3600" period="exp(0.00277778)" departSpeed="max">
        <route edges="S_D S_D.pocket D_C D_C.pocket C_F C_F.pocket F_N"/>
        <stop busStop="stop_D_C" duration="norm(20,5)"/>
        <stop busStop="stop_C_F" duration="norm(20,5)"/>
    </flow>
    <flow id="2S" type="bus" line="2S" begin="0" end="3600" period="exp(0.00277778)" departSpeed="max">
        <route edges="N_F N_F.pocket F_C F_C.pocket C_D C_D.pocket D_S"/>
        <stop busStop="stop_F_C" duration="norm(20,5)"/>
        <stop busStop="stop_C_D" duration="norm(20,5)"/>
    </flow>
    <flow id="3N" type="bus" line="3N" begin="0" end="3600" period="exp(0.00166667)" departSpeed="max">
        <route edges="W_A W_A.pocket A_C A_C.pocket C_F C_F.pocket F_N"/>
        <stop busStop="stop_A_C" duration="norm(20,5)"/>
        <stop busStop="stop_C_F" duration="norm(20,5)"/>
    </flow>
    <flow id="3W" type="bus" line="3W" begin="0" end="3600" period="exp(0.00166667)" departSpeed="max">
        <route edges="N_F N_F.pocket F_C F_C.pocket C_A C_A.pocket A_W"/>
        <stop busStop="stop_F_C" duration="norm(20,5)"/>
        <stop busStop="stop_C_A" duration="norm(20,5)"/>
    </flow>
</routes>
