<?xml version='1.0' encoding='UTF-8'?>
<routes>
    <flow id="car0" begin="0" end="3600" period="exp(0.00277778)" departLane="best" departSpeed="max">
        <route edges="An_A A_W"/>
    </flow>
    <flow id="car1" begin="0" end="3600" period="exp(0.01944444)" departLane="best" departSpeed="max">
        <route edges="An_A A_As"/>
    </flow>
    <flow id="car2" begin="0" end="3600" period="exp(0.01944444)" departLane="best" departSpeed="max">
        <route edges="As_A A_An"/>
    </flow>
    <flow id="car3" begin="0" end="3600" period="exp(0.01666667)" departLane="best" departSpeed="max">
        <route edges="Bn_B B_Bs"/>
    </flow>
    <flow id="car4" begin="0" end="3600" period="exp(0.00277778)" departLane="best" departSpeed="max">
        <route edges="Bn_B B_E"/>
    </flow>
    <flow id="car5" begin="0" end="3600" period="exp(0.00277778)" departLane="best" departSpeed="max">
        <route edges="Bs_B B_E"/>
    </flow>
    <flow id="car6" begin="0" end="3600" period="exp(0.01666667)" departLane="best" departSpeed="max">
        <route edges="Bs_B B_Bn"/>
    </flow>
    <flow id="car7" begin="0" end="3600" period="exp(0.00277778)" departLane="best" departSpeed="max">
        <route edges="Dw_D D_S"/>
    </flow>
    <flow id="car8" begin="0" end="3600" period="exp(0.01666667)" departLane="best" departSpeed="max">
        <route edges="Dw_D D_De"/>
    </flow>
    <flow id="car9" begin="0" end="3600" period="exp(0.01666667)" departLane="best" departSpeed="max">
        <route edges="De_D D_Dw"/>
    </flow>
    <flow id="car10" begin="0" end="3600" period="exp(0.00277778)" departLane="best" departSpeed="max">
        <route edges="De_D D_S"/>
    </flow>
    <flow id="car11" begin="0" end="3600" period="exp(0.01944444)" departLane="best" departSpeed="max">
        <route edges="Fw_F F_Fe"/>
    </flow>
    <flow id="car12" begin="0" end="3600" period="exp(0.00277778)" departLane="best" departSpeed="max">
        <route edges="Fe_F F_N"/>
    </flow>
    <flow id="car13" begin="0" end="3600" period="exp(0.01666667)" departLane="best" departSpeed="max">
        <route edges="Fe_F F_Fw"/>
    </flow>
    <flow id="car14" begin="0" end="3600" period="exp(0.01944444)" departLane="best" departSpeed="max">
        <route edges="W_A W_A.pocket A_As"/>
    </flow>
    <flow id="car15" begin="0" end="3600" period="exp(0.01111111)" departLane="best" departSpeed="max">
        <route edges="W_A W_A.pocket A_An"/>
    </flow>
    <flow id="car16" begin="0" end="3600" period="exp(0.01944444)" departLane="best" departSpeed="max">
        <route edges="E_B E_B.pocket B_Bn"/>
    </flow>
    <flow id="car17" begin="0" end="3600" period="exp(0.01111111)" departLane="best" departSpeed="max">
        <route edges="E_B E_B.pocket B_Bs"/>
    </flow>
    <flow id="car18" begin="0" end="3600" period="exp(0.01388889)" departLane="best" departSpeed="max">
        <route edges="S_D S_D.pocket D_De"/>
    </flow>
    <flow id="car19" begin="0" end="3600" period="exp(0.00555556)" departLane="best" departSpeed="max">
        <route edges="S_D S_D.pocket D_Dw"/>
    </flow>
    <flow id="car20" begin="0" end="3600" period="exp(0.01111111)" departLane="best" departSpeed="max">
        <route edges="N_F N_F.pocket F_Fw"/>
    </flow>
    <flow id="car21" begin="0" end="3600" period="exp(0.00833333)" departLane="best" departSpeed="max">
        <route edges="N_F N_F.pocket F_Fe"/>
    </flow>
    <flow id="car22" begin="0" end="3600" period="exp(0.00277778)" departLane="best" departSpeed="max">
        <route edges="As_A A_C A_C.pocket C_B C_B.pocket B_E"/>
    </flow>
    <flow id="car23" begin="0" end="3600" period="exp(0.00277778)" departLane="best" departSpeed="max">
        <route edges="Bn_B B_C B_C.pocket C_A C_A.pocket A_W"/>
    </flow>
    <flow id="car24" begin="0" end="3600" period="exp(0.00277778)" departLane="best" departSpeed="max">
        <route edges="Bs_B B_C B_C.pocket C_A C_A.pocket A_W"/>
    </flow>
    <flow id="car25" begin="0" end="3600" period="exp(0.00277778)" departLane="best" departSpeed="max">
        <route edges="Dw_D D_C D_C.pocket C_F C_F.pocket F_N"/>
    </flow>
    <flow id="car26" begin="0" end="3600" period="exp(0.00277778)" departLane="best" departSpeed="max">
        <route edges="De_D D_C D_C.pocket C_B C_B.pocket B_E"/>
    </flow>
    <flow id="car27" begin="0" end="3600" period="exp(0.00277778)" departLane="best" departSpeed="max">
        <route edges="Fw_F F_C F_C.pocket C_A C_A.pocket A_An"/>
    </flow>
    <flow id="car28" begin="0" end="3600" period="exp(0.00277778)" departLane="best" departSpeed="max">
        <route edges="Fe_F F_C F_C.pocket C_D C_D.pocket D_Dw"/>
    </flow>
    <flow id="car29" begin="0" end="3600" period="exp(0.00277778)" departLane="best" departSpeed="max">
        <route edges="W_A W_A.pocket A_C A_C.pocket C_D C_D.pocket D_Dw"/>
    </flow>
    <flow id="car30" begin="0" end="3600" period="exp(0.01111111)" departLane="best" departSpeed="max">
        <route edges="W_A W_A.pocket A_C A_C.pocket C_D C_D.pocket D_S"/>
    </flow>
    <flow id="car31" begin="0" end="3600" period="exp(0.00277778)" departLane="best" departSpeed="max">
        <route edges="W_A W_A.pocket A_C A_C.pocket C_D C_D.pocket D_De"/>
    </flow>
    <flow id="car32" begin="0" end="3600" period="exp(0.01388889)" departLane="best" departSpeed="max">
        <route edges="W_A W_A.pocket A_C A_C.pocket C_B C_B.pocket B_Bs"/>
    </flow>
    <flow id="car33" begin="0" end="3600" period="exp(0.07777778)" departLane="best" departSpeed="max">
        <route edges="W_A W_A.pocket A_C A_C.pocket C_B C_B.pocket B_E"/>
    </flow>
    <flow id="car34" begin="0" end="3600" period="exp(0.00555556)" departLane="best" departSpeed="max">
        <route edges="W_A W_A.pocket A_C A_C.pocket C_B C_B.pocket B_Bn"/>
    </flow>
    <flow id="car35" begin="0" end="3600" period="exp(0.00833333)" departLane="best" departSpeed="max">
        <route edges="W_A W_A.pocket A_C A_C.pocket C_F C_F.pocket F_N"/>
    </flow>
    <flow id="car36" begin="0" end="3600" period="exp(0.00277778)" departLane="best" departSpeed="max">
        <route edges="E_B E_B.pocket B_C B_C.pocket C_F C_F.pocket F_Fe"/>
    </flow>
    <flow id="car37" begin="0" end="3600" period="exp(0.01111111)" departLane="best" departSpeed="max">
        <route edges="E_B E_B.pocket B_C B_C.pocket C_F C_F.pocket F_N"/>
    </flow>
    <flow id="car38" begin="0" end="3600" period="exp(0.01111111)" departLane="best" departSpeed="max">
        <route edges="E_B E_B.pocket B_C B_C.pocket C_A C_A.pocket A_An"/>
    </flow>
    <flow id="car39" begin="0" end="3600" period="exp(0.07777778)" departLane="best" departSpeed="max">
        <route edges="E_B E_B.pocket B_C B_C.pocket C_A C_A.pocket A_W"/>
    </flow>
    <flow id="car40" begin="0" end="3600" period="exp(0.00833333)" departLane="best" departSpeed="max">
        <route edges="E_B E_B.pocket B_C B_C.pocket C_A C_A.pocket A_As"/>
    </flow>
    <flow id="car41" begin="0" end="3600" period="exp(0.00833333)" departLane="best" departSpeed="max">
        <route edges="E_B E_B.pocket B_C B_C.pocket C_D C_D.pocket D_S"/>
    </flow>
    <flow id="car42" begin="0" end="3600" period="exp(0.00277778)" departLane="best" departSpeed="max">
        <route edges="E_B E_B.pocket B_C B_C.pocket C_D C_D.pocket D_De"/>
    </flow>
    <flow id="car43" begin="0" end="3600" period="exp(0.00277778)" departLane="best" departSpeed="max">
        <route edges="S_D S_D.pocket D_C D_C.pocket C_B C_B.pocket B_Bs"/>
    </flow>
    <flow id="car44" begin="0" end="3600" period="exp(0.00833333)" departLane="best" departSpeed="max">
        <route edges="S_D S_D.pocket D_C D_C.pocket C_B C_B.pocket B_E"/>
    </flow>
    <flow id="car45" begin="0" end="3600" period="exp(0.00833333)" departLane="best" departSpeed="max">
        <route edges="S_D S_D.pocket D_C D_C.pocket C_F C_F.pocket F_Fe"/>
    </flow>
    <flow id="car46" begin="0" end="3600" period="exp(0.04722222)" departLane="best" departSpeed="max">
        <route edges="S_D S_D.pocket D_C D_C.pocket C_F C_F.pocket F_N"/>
    </flow>
    <flow id="car47" begin="0" end="3600" period="exp(0.00555556)" departLane="best" departSpeed="max">
        <route edges="S_D S_D.pocket D_C D_C.pocket C_F C_F.pocket F_Fw"/>
    </flow>
    <flow id="car48" begin="0" end="3600" period="exp(0.00277778)" departLane="best" departSpeed="max">
        <route edges="S_D S_D.pocket D_C D_C.pocket C_A C_A.pocket A_An"/>
    </flow>
    <flow id="car49" begin="0" end="3600" period="exp(0.00277778)" departLane="best" departSpeed="max">
        <route edges="S_D S_D.pocket D_C D_C.pocket C_A C_A.pocket A_W"/>
    </flow>
    <flow id="car50" begin="0" end="3600" period="exp(0.00277778)" departLane="best" departSpeed="max">
        <route edges="N_F N_F.pocket F_C F_C.pocket C_A C_A.pocket A_An"/>
    </flow>
    <flow id="car51" begin="0" end="3600" period="exp(0.00833333)" departLane="best" departSpeed="max">
        <route edges="N_F N_F.pocket F_C F_C.pocket C_A C_A.pocket A_W"/>
    </flow>
    <flow id="car52" begin="0" end="3600" period="exp(0.00555556)" departLane="best" departSpeed="max">
        <route edges="N_F N_F.pocket F_C F_C.pocket C_D C_D.pocket D_Dw"/>
    </flow>
    <flow id="car53" begin="0" end="3600" period="exp(0.05000000)" departLane="best" departSpeed="max">
        <route edges="N_F N_F.pocket F_C F_C.pocket C_D C_D.pocket D_S"/>
    </flow>
    <flow id="car54" begin="0" end="3600" period="exp(0.00555556)" departLane="best" departSpeed="max">
        <route edges="N_F N_F.pocket F_C F_C.pocket C_D C_D.pocket D_De"/>
    </flow>
    <flow id="car55" begin="0" end="3600" period="exp(0.00555556)" departLane="best" departSpeed="max">
        <route edges="N_F N_F.pocket F_C F_C.pocket C_B C_B.pocket B_E"/>
    </flow>
</routes>
