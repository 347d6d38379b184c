<?xml version='1.0' encoding='UTF-8'?>
<routes>
    <flow id="car0" begin="0" end="4500" period="exp(0.02500000)" departLane="best" departSpeed="max">
        <route edges="W_I W_I.pocket I_Is"/>
    </flow>
    <flow id="car1" begin="0" end="4500" period="exp(0.01500000)" departLane="best" departSpeed="max">
        <route edges="W_I W_I.pocket I_In"/>
    </flow>
    <flow id="car2" begin="0" end="4500" period="exp(0.02500000)" departLane="best" departSpeed="max">
        <route edges="E_V E_V.pocket V_Vn"/>
    </flow>
    <flow id="car3" begin="0" end="4500" period="exp(0.01500000)" departLane="best" departSpeed="max">
        <route edges="E_V E_V.pocket V_Vs"/>
    </flow>
    <flow id="car4" begin="0" end="4500" period="exp(0.02222222)" departLane="best" departSpeed="max">
        <route edges="In_I I_W"/>
    </flow>
    <flow id="car5" begin="0" end="4500" period="exp(0.07222222)" departLane="best" departSpeed="max">
        <route edges="In_I I_Is"/>
    </flow>
    <flow id="car6" begin="0" end="4500" period="exp(0.03611111)" departLane="best" departSpeed="max">
        <route edges="Is_I I_In"/>
    </flow>
    <flow id="car7" begin="0" end="4500" period="exp(0.00833333)" departLane="best" departSpeed="max">
        <route edges="Is_I I_W"/>
    </flow>
    <flow id="car8" begin="0" end="4500" period="exp(0.02722222)" departLane="best" departSpeed="max">
        <route edges="IIIn_III III_IIIs"/>
    </flow>
    <flow id="car9" begin="0" end="4500" period="exp(0.01444444)" departLane="best" departSpeed="max">
        <route edges="IIIs_III III_IIIn"/>
    </flow>
    <flow id="car10" begin="0" end="4500" period="exp(0.07222222)" departLane="best" departSpeed="max">
        <route edges="IVn_IV IV_IVs"/>
    </flow>
    <flow id="car11" begin="0" end="4500" period="exp(0.04500000)" departLane="best" departSpeed="max">
        <route edges="IVs_IV IV_IVn"/>
    </flow>
    <flow id="car12" begin="0" end="4500" period="exp(0.01444444)" departLane="best" departSpeed="max">
        <route edges="Vn_V V_Vs"/>
    </flow>
    <flow id="car13" begin="0" end="4500" period="exp(0.00333333)" departLane="best" departSpeed="max">
        <route edges="Vn_V V_E"/>
    </flow>
    <flow id="car14" begin="0" end="4500" period="exp(0.00444444)" departLane="best" departSpeed="max">
        <route edges="Vs_V V_E"/>
    </flow>
    <flow id="car15" begin="0" end="4500" period="exp(0.01444444)" departLane="best" departSpeed="max">
        <route edges="Vs_V V_Vn"/>
    </flow>
    <flow id="car16" begin="0" end="4500" period="exp(0.01444444)" departLane="best" departSpeed="max">
        <route edges="W_I W_I.pocket I_II I_II.pocket II_IIn"/>
    </flow>
    <flow id="car17" begin="0" end="4500" period="exp(0.02277778)" departLane="best" departSpeed="max">
        <route edges="E_V E_V.pocket V_IV V_IV.pocket IV_IVn"/>
    </flow>
    <flow id="car18" begin="0" end="4500" period="exp(0.01388889)" departLane="best" departSpeed="max">
        <route edges="E_V E_V.pocket V_IV V_IV.pocket IV_IVs"/>
    </flow>
    <flow id="car19" begin="0" end="4500" period="exp(0.00055556)" departLane="best" departSpeed="max">
        <route edges="In_I I_II I_II.pocket II_IIn"/>
    </flow>
    <flow id="car20" begin="0" end="4500" period="exp(0.00055556)" departLane="best" departSpeed="max">
        <route edges="Is_I I_II I_II.pocket II_IIn"/>
    </flow>
    <flow id="car21" begin="0" end="4500" period="exp(0.00055556)" departLane="best" departSpeed="max">
        <route edges="IIn_II II_I II_I.pocket I_In"/>
    </flow>
    <flow id="car22" begin="0" end="4500" period="exp(0.01166667)" departLane="best" departSpeed="max">
        <route edges="IIn_II II_I II_I.pocket I_W"/>
    </flow>
    <flow id="car23" begin="0" end="4500" period="exp(0.00055556)" departLane="best" departSpeed="max">
        <route edges="IIn_II II_I II_I.pocket I_Is"/>
    </flow>
    <flow id="car24" begin="0" end="4500" period="exp(0.00055556)" departLane="best" departSpeed="max">
        <route edges="IIn_II II_III II_III.pocket III_IIIs"/>
    </flow>
    <flow id="car25" begin="0" end="4500" period="exp(0.00055556)" departLane="best" departSpeed="max">
        <route edges="IIIn_III III_II II_IIn"/>
    </flow>
    <flow id="car26" begin="0" end="4500" period="exp(0.00055556)" departLane="best" departSpeed="max">
        <route edges="IIIn_III III_IV III_IV.pocket IV_IVs"/>
    </flow>
    <flow id="car27" begin="0" end="4500" period="exp(0.00055556)" departLane="best" departSpeed="max">
        <route edges="IIIs_III III_IV III_IV.pocket IV_IVs"/>
    </flow>
    <flow id="car28" begin="0" end="4500" period="exp(0.00111111)" departLane="best" departSpeed="max">
        <route edges="IVn_IV IV_III IV_III.pocket III_IIIn"/>
    </flow>
    <flow id="car29" begin="0" end="4500" period="exp(0.00055556)" departLane="best" departSpeed="max">
        <route edges="IVn_IV IV_III IV_III.pocket III_IIIs"/>
    </flow>
    <flow id="car30" begin="0" end="4500" period="exp(0.00111111)" departLane="best" departSpeed="max">
        <route edges="IVn_IV IV_V IV_V.pocket V_Vs"/>
    </flow>
    <flow id="car31" begin="0" end="4500" period="exp(0.01500000)" departLane="best" departSpeed="max">
        <route edges="IVn_IV IV_V IV_V.pocket V_E"/>
    </flow>
    <flow id="car32" begin="0" end="4500" period="exp(0.00055556)" departLane="best" departSpeed="max">
        <route edges="IVn_IV IV_V IV_V.pocket V_Vn"/>
    </flow>
    <flow id="car33" begin="0" end="4500" period="exp(0.00055556)" departLane="best" departSpeed="max">
        <route edges="IVs_IV IV_V IV_V.pocket V_Vs"/>
    </flow>
    <flow id="car34" begin="0" end="4500" period="exp(0.01277778)" departLane="best" departSpeed="max">
        <route edges="IVs_IV IV_V IV_V.pocket V_E"/>
    </flow>
    <flow id="car35" begin="0" end="4500" period="exp(0.00055556)" departLane="best" departSpeed="max">
        <route edges="IVs_IV IV_V IV_V.pocket V_Vn"/>
    </flow>
    <flow id="car36" begin="0" end="4500" period="exp(0.00055556)" departLane="best" departSpeed="max">
        <route edges="IVs_IV IV_III IV_III.pocket III_IIIn"/>
    </flow>
    <flow id="car37" begin="0" end="4500" period="exp(0.00055556)" departLane="best" departSpeed="max">
        <route edges="IVs_IV IV_III IV_III.pocket III_IIIs"/>
    </flow>
    <flow id="car38" begin="0" end="4500" period="exp(0.00055556)" departLane="best" departSpeed="max">
        <route edges="Vn_V V_IV V_IV.pocket IV_IVs"/>
    </flow>
    <flow id="car39" begin="0" end="4500" period="exp(0.02222222)" departLane="best" departSpeed="max">
        <route edges="W_I W_I.pocket I_II I_II.pocket II_III II_III.pocket III_IIIs"/>
    </flow>
    <flow id="car40" begin="0" end="4500" period="exp(0.01333333)" departLane="best" departSpeed="max">
        <route edges="W_I W_I.pocket I_II I_II.pocket II_III II_III.pocket III_IIIn"/>
    </flow>
    <flow id="car41" begin="0" end="4500" period="exp(0.02166667)" departLane="best" departSpeed="max">
        <route edges="E_V E_V.pocket V_IV V_IV.pocket IV_III IV_III.pocket III_IIIn"/>
    </flow>
    <flow id="car42" begin="0" end="4500" period="exp(0.01222222)" departLane="best" departSpeed="max">
        <route edges="E_V E_V.pocket V_IV V_IV.pocket IV_III IV_III.pocket III_IIIs"/>
    </flow>
    <flow id="car43" begin="0" end="4500" period="exp(0.00111111)" departLane="best" departSpeed="max">
        <route edges="In_I I_II I_II.pocket II_III II_III.pocket III_IIIs"/>
    </flow>
    <flow id="car44" begin="0" end="4500" period="exp(0.00055556)" departLane="best" departSpeed="max">
        <route edges="Is_I I_II I_II.pocket II_III II_III.pocket III_IIIs"/>
    </flow>
    <flow id="car45" begin="0" end="4500" period="exp(0.00055556)" departLane="best" departSpeed="max">
        <route edges="Is_I I_II I_II.pocket II_III II_III.pocket III_IIIn"/>
    </flow>
    <flow id="car46" begin="0" end="4500" period="exp(0.00055556)" departLane="best" departSpeed="max">
        <route edges="IIn_II II_III II_III.pocket III_IV III_IV.pocket IV_IVs"/>
    </flow>
    <flow id="car47" begin="0" end="4500" period="exp(0.00722222)" departLane="best" departSpeed="max">
        <route edges="IIIn_III III_II II_I II_I.pocket I_W"/>
    </flow>
    <flow id="car48" begin="0" end="4500" period="exp(0.00055556)" departLane="best" departSpeed="max">
        <route edges="IIIn_III III_II II_I II_I.pocket I_Is"/>
    </flow>
    <flow id="car49" begin="0" end="4500" period="exp(0.00055556)" departLane="best" departSpeed="max">
        <route edges="IIIn_III III_IV III_IV.pocket IV_V IV_V.pocket V_Vs"/>
    </flow>
    <flow id="car50" begin="0" end="4500" period="exp(0.00500000)" departLane="best" departSpeed="max">
        <route edges="IIIn_III III_IV III_IV.pocket IV_V IV_V.pocket V_E"/>
    </flow>
    <flow id="car51" begin="0" end="4500" period="exp(0.00388889)" departLane="best" departSpeed="max">
        <route edges="IIIs_III III_IV III_IV.pocket IV_V IV_V.pocket V_E"/>
    </flow>
    <flow id="car52" begin="0" end="4500" period="exp(0.00277778)" departLane="best" departSpeed="max">
        <route edges="IIIs_III III_II II_I II_I.pocket I_W"/>
    </flow>
    <flow id="car53" begin="0" end="4500" period="exp(0.00055556)" departLane="best" departSpeed="max">
        <route edges="IIIs_III III_II II_I II_I.pocket I_Is"/>
    </flow>
    <flow id="car54" begin="0" end="4500" period="exp(0.00111111)" departLane="best" departSpeed="max">
        <route edges="IVn_IV IV_III IV_III.pocket III_II II_IIn"/>
    </flow>
    <flow id="car55" begin="0" end="4500" period="exp(0.00055556)" departLane="best" departSpeed="max">
        <route edges="IVs_IV IV_III IV_III.pocket III_II II_IIn"/>
    </flow>
    <flow id="car56" begin="0" end="4500" period="exp(0.00055556)" departLane="best" departSpeed="max">
        <route edges="Vn_V V_IV V_IV.pocket IV_III IV_III.pocket III_IIIn"/>
    </flow>
    <flow id="car57" begin="0" end="4500" period="exp(0.02000000)" departLane="best" departSpeed="max">
        <route edges="W_I W_I.pocket I_II I_II.pocket II_III II_III.pocket III_IV III_IV.pocket IV_IVs"/>
    </flow>
    <flow id="car58" begin="0" end="4500" period="exp(0.01277778)" departLane="best" departSpeed="max">
        <route edges="W_I W_I.pocket I_II I_II.pocket II_III II_III.pocket III_IV III_IV.pocket IV_IVn"/>
    </flow>
    <flow id="car59" begin="0" end="4500" period="exp(0.02000000)" departLane="best" departSpeed="max">
        <route edges="E_V E_V.pocket V_IV V_IV.pocket IV_III IV_III.pocket III_II II_IIn"/>
    </flow>
    <flow id="car60" begin="0" end="4500" period="exp(0.00111111)" departLane="best" departSpeed="max">
        <route edges="In_I I_II I_II.pocket II_III II_III.pocket III_IV III_IV.pocket IV_IVs"/>
    </flow>
    <flow id="car61" begin="0" end="4500" period="exp(0.00055556)" departLane="best" departSpeed="max">
        <route edges="Is_I I_II I_II.pocket II_III II_III.pocket III_IV III_IV.pocket IV_IVs"/>
    </flow>
    <flow id="car62" begin="0" end="4500" period="exp(0.00055556)" departLane="best" departSpeed="max">
        <route edges="Is_I I_II I_II.pocket II_III II_III.pocket III_IV III_IV.pocket IV_IVn"/>
    </flow>
    <flow id="car63" begin="0" end="4500" period="exp(0.00055556)" departLane="best" departSpeed="max">
        <route edges="IIn_II II_III II_III.pocket III_IV III_IV.pocket IV_V IV_V.pocket V_Vs"/>
    </flow>
    <flow id="car64" begin="0" end="4500" period="exp(0.00722222)" departLane="best" departSpeed="max">
        <route edges="IIn_II II_III II_III.pocket III_IV III_IV.pocket IV_V IV_V.pocket V_E"/>
    </flow>
    <flow id="car65" begin="0" end="4500" period="exp(0.00055556)" departLane="best" departSpeed="max">
        <route edges="IIn_II II_III II_III.pocket III_IV III_IV.pocket IV_V IV_V.pocket V_Vn"/>
    </flow>
    <flow id="car66" begin="0" end="4500" period="exp(0.00111111)" departLane="best" departSpeed="max">
        <route edges="IVn_IV IV_III IV_III.pocket III_II II_I II_I.pocket I_In"/>
    </flow>
    <flow id="car67" begin="0" end="4500" period="exp(0.01777778)" departLane="best" departSpeed="max">
        <route edges="IVn_IV IV_III IV_III.pocket III_II II_I II_I.pocket I_W"/>
    </flow>
    <flow id="car68" begin="0" end="4500" period="exp(0.00055556)" departLane="best" departSpeed="max">
        <route edges="IVn_IV IV_III IV_III.pocket III_II II_I II_I.pocket I_Is"/>
    </flow>
    <flow id="car69" begin="0" end="4500" period="exp(0.00833333)" departLane="best" departSpeed="max">
        <route edges="IVs_IV IV_III IV_III.pocket III_II II_I II_I.pocket I_W"/>
    </flow>
    <flow id="car70" begin="0" end="4500" period="exp(0.00055556)" departLane="best" departSpeed="max">
        <route edges="IVs_IV IV_III IV_III.pocket III_II II_I II_I.pocket I_Is"/>
    </flow>
    <flow id="car71" begin="0" end="4500" period="exp(0.01888889)" departLane="best" departSpeed="max">
        <route edges="W_I W_I.pocket I_II I_II.pocket II_III II_III.pocket III_IV III_IV.pocket IV_V IV_V.pocket V_Vs"/>
    </flow>
    <flow id="car72" begin="0" end="4500" period="exp(0.34722222)" departLane="best" departSpeed="max">
        <route edges="W_I W_I.pocket I_II I_II.pocket II_III II_III.pocket III_IV III_IV.pocket IV_V IV_V.pocket V_E"/>
    </flow>
    <flow id="car73" begin="0" end="4500" period="exp(0.01111111)" departLane="best" departSpeed="max">
        <route edges="W_I W_I.pocket I_II I_II.pocket II_III II_III.pocket III_IV III_IV.pocket IV_V IV_V.pocket V_Vn"/>
    </flow>
    <flow id="car74" begin="0" end="4500" period="exp(0.01888889)" departLane="best" departSpeed="max">
        <route edges="E_V E_V.pocket V_IV V_IV.pocket IV_III IV_III.pocket III_II II_I II_I.pocket I_In"/>
    </flow>
    <flow id="car75" begin="0" end="4500" period="exp(0.33944444)" departLane="best" departSpeed="max">
        <route edges="E_V E_V.pocket V_IV V_IV.pocket IV_III IV_III.pocket III_II II_I II_I.pocket I_W"/>
    </flow>
    <flow id="car76" begin="0" end="4500" period="exp(0.01111111)" departLane="best" departSpeed="max">
        <route edges="E_V E_V.pocket V_IV V_IV.pocket IV_III IV_III.pocket III_II II_I II_I.pocket I_Is"/>
    </flow>
    <flow id="car77" begin="0" end="4500" period="exp(0.00055556)" departLane="best" departSpeed="max">
        <route edges="In_I I_II I_II.pocket II_III II_III.pocket III_IV III_IV.pocket IV_V IV_V.pocket V_Vs"/>
    </flow>
    <flow id="car78" begin="0" end="4500" period="exp(0.01277778)" departLane="best" departSpeed="max">
        <route edges="In_I I_II I_II.pocket II_III II_III.pocket III_IV III_IV.pocket IV_V IV_V.pocket V_E"/>
    </flow>
    <flow id="car79" begin="0" end="4500" period="exp(0.00055556)" departLane="best" departSpeed="max">
        <route edges="In_I I_II I_II.pocket II_III II_III.pocket III_IV III_IV.pocket IV_V IV_V.pocket V_Vn"/>
    </flow>
    <flow id="car80" begin="0" end="4500" period="exp(0.00777778)" departLane="best" departSpeed="max">
        <route edges="Is_I I_II I_II.pocket II_III II_III.pocket III_IV III_IV.pocket IV_V IV_V.pocket V_E"/>
    </flow>
    <flow id="car81" begin="0" end="4500" period="exp(0.00055556)" departLane="best" departSpeed="max">
        <route edges="Is_I I_II I_II.pocket II_III II_III.pocket III_IV III_IV.pocket IV_V IV_V.pocket V_Vn"/>
    </flow>
    <flow id="car82" begin="0" end="4500" period="exp(0.00333333)" departLane="best" departSpeed="max">
        <route edges="Vn_V V_IV V_IV.pocket IV_III IV_III.pocket III_II II_I II_I.pocket I_W"/>
    </flow>
    <flow id="car83" begin="0" end="4500" period="exp(0.00333333)" departLane="best" departSpeed="max">
        <route edges="Vs_V V_IV V_IV.pocket IV_III IV_III.pocket III_II II_I II_I.pocket I_W"/>
    </flow>
</routes>
