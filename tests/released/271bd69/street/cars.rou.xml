<?xml version='1.0' encoding='UTF-8'?>
<routes>
    <flow id="car0" begin="0" end="1200" period="exp(0.01388889)" departLane="best" departSpeed="max">
        <route edges="W_Market Market_Markets"/>
    </flow>
    <flow id="car1" begin="0" end="1200" period="exp(0.00333333)" departLane="best" departSpeed="max">
        <route edges="Marketn_Market Market_W"/>
    </flow>
    <flow id="car2" begin="0" end="1200" period="exp(0.02333333)" departLane="best" departSpeed="max">
        <route edges="Marketn_Market Market_Markets"/>
    </flow>
    <flow id="car3" begin="0" end="1200" period="exp(0.01555556)" departLane="best" departSpeed="max">
        <route edges="Markets_Market Market_Marketn"/>
    </flow>
    <flow id="car4" begin="0" end="1200" period="exp(0.00444444)" departLane="best" departSpeed="max">
        <route edges="Markets_Market Market_W"/>
    </flow>
    <flow id="car5" begin="0" end="1200" period="exp(0.02083333)" departLane="best" departSpeed="max">
        <route edges="Milln_Mill Mill_E"/>
    </flow>
    <flow id="car6" begin="0" end="1200" period="exp(0.11250000)" departLane="best" departSpeed="max">
        <route edges="W_Market Market_Mill Market_Mill.pocket Mill_E"/>
    </flow>
    <flow id="car7" begin="0" end="1200" period="exp(0.01250000)" departLane="best" departSpeed="max">
        <route edges="W_Market Market_Mill Market_Mill.pocket Mill_Milln"/>
    </flow>
    <flow id="car8" begin="0" end="1200" period="exp(0.00833333)" departLane="best" departSpeed="max">
        <route edges="E_Mill Mill_Market Market_Marketn"/>
    </flow>
    <flow id="car9" begin="0" end="1200" period="exp(0.07500000)" departLane="best" departSpeed="max">
        <route edges="E_Mill Mill_Market Market_W"/>
    </flow>
    <flow id="car10" begin="0" end="1200" period="exp(0.00583333)" departLane="best" departSpeed="max">
        <route edges="Marketn_Market Market_Mill Market_Mill.pocket Mill_E"/>
    </flow>
    <flow id="car11" begin="0" end="1200" period="exp(0.00083333)" departLane="best" departSpeed="max">
        <route edges="Marketn_Market Market_Mill Market_Mill.pocket Mill_Milln"/>
    </flow>
    <flow id="car12" begin="0" end="1200" period="exp(0.00194444)" departLane="best" departSpeed="max">
        <route edges="Markets_Market Market_Mill Market_Mill.pocket Mill_E"/>
    </flow>
    <flow id="car13" begin="0" end="1200" period="exp(0.00027778)" departLane="best" departSpeed="max">
        <route edges="Markets_Market Market_Mill Market_Mill.pocket Mill_Milln"/>
    </flow>
    <flow id="car14" begin="0" end="1200" period="exp(0.00222222)" departLane="best" departSpeed="max">
        <route edges="Milln_Mill Mill_Market Market_Marketn"/>
    </flow>
    <flow id="car15" begin="0" end="1200" period="exp(0.01861111)" departLane="best" departSpeed="max">
        <route edges="Milln_Mill Mill_Market Market_W"/>
    </flow>
</routes>
