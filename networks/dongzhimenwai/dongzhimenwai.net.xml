<?xml version="1.0" encoding="UTF-8"?>
<net version="1.20" junctionCornerDetail="5" limitTurnSpeed="5.50" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/net_file.xsd">

    <location netOffset="300.00,200.00" convBoundary="0.00,0.00,2160.00,400.00" origBoundary="-300.00,-200.00,1860.00,200.00" projParameter="!"/>

    <edge id=":E_V.fork_0" function="internal">
        <lane id=":E_V.fork_0_0" index="0" speed="13.89" length="8.64" shape="1934.00,211.20 1931.54,211.70 1930.00,212.80 1928.46,213.90 1926.00,214.40"/>
        <lane id=":E_V.fork_0_1" index="1" speed="13.89" length="8.64" shape="1934.00,208.00 1931.54,208.50 1930.00,209.60 1928.46,210.70 1926.00,211.20"/>
        <lane id=":E_V.fork_0_2" index="2" speed="13.89" length="8.64" shape="1934.00,204.80 1931.54,205.30 1930.00,206.40 1928.46,207.50 1926.00,208.00"/>
        <lane id=":E_V.fork_0_3" index="3" speed="13.89" length="8.64" shape="1934.00,201.60 1931.54,202.10 1930.00,203.20 1928.46,204.30 1926.00,204.80"/>
        <lane id=":E_V.fork_0_4" index="4" speed="13.89" length="8.64" shape="1934.00,201.60 1926.00,201.60"/>
    </edge>
    <edge id=":I_0" function="internal">
        <lane id=":I_0_0" index="0" speed="7.33" length="11.73" shape="295.20,220.00 294.85,216.15 293.80,213.40 292.05,211.75 289.60,211.20"/>
    </edge>
    <edge id=":I_1" function="internal">
        <lane id=":I_1_0" index="0" speed="11.11" length="40.00" shape="295.20,220.00 295.20,180.00"/>
        <lane id=":I_1_1" index="1" speed="11.11" length="40.00" shape="298.40,220.00 298.40,180.00"/>
    </edge>
    <edge id=":I_3" function="internal">
        <lane id=":I_3_0" index="0" speed="10.96" length="8.88" shape="298.40,220.00 299.10,211.14"/>
    </edge>
    <edge id=":I_20" function="internal">
        <lane id=":I_20_0" index="0" speed="10.96" length="18.65" shape="299.10,211.14 299.15,210.55 301.40,203.80 305.15,199.75 310.40,198.40"/>
    </edge>
    <edge id=":I_4" function="internal">
        <lane id=":I_4_0" index="0" speed="6.51" length="9.03" shape="310.40,214.40 307.95,214.75 306.20,215.80 305.15,217.55 304.80,220.00"/>
    </edge>
    <edge id=":I_5" function="internal">
        <lane id=":I_5_0" index="0" speed="13.89" length="21.12" shape="310.40,214.40 304.19,213.90 300.00,212.80 295.81,211.70 289.60,211.20"/>
        <lane id=":I_5_1" index="1" speed="13.89" length="21.12" shape="310.40,211.20 304.19,210.70 300.00,209.60 295.81,208.50 289.60,208.00"/>
        <lane id=":I_5_2" index="2" speed="13.89" length="21.12" shape="310.40,208.00 304.19,207.50 300.00,206.40 295.81,205.30 289.60,204.80"/>
        <lane id=":I_5_3" index="3" speed="13.89" length="21.12" shape="310.40,204.80 304.19,204.30 300.00,203.20 295.81,202.10 289.60,201.60"/>
    </edge>
    <edge id=":I_9" function="internal">
        <lane id=":I_9_0" index="0" speed="10.96" length="4.12" shape="310.40,201.60 306.41,200.57"/>
    </edge>
    <edge id=":I_21" function="internal">
        <lane id=":I_21_0" index="0" speed="10.96" length="23.41" shape="306.41,200.57 305.15,200.25 301.40,196.20 299.15,189.45 298.40,180.00"/>
    </edge>
    <edge id=":I_10" function="internal">
        <lane id=":I_10_0" index="0" speed="7.33" length="11.73" shape="304.80,180.00 305.15,183.85 306.20,186.60 307.95,188.25 310.40,188.80"/>
    </edge>
    <edge id=":I_11" function="internal">
        <lane id=":I_11_0" index="0" speed="11.11" length="40.00" shape="304.80,180.00 304.80,220.00"/>
        <lane id=":I_11_1" index="1" speed="11.11" length="40.00" shape="301.60,180.00 301.60,220.00"/>
    </edge>
    <edge id=":I_13" function="internal">
        <lane id=":I_13_0" index="0" speed="10.96" length="8.88" shape="301.60,180.00 300.90,188.86"/>
    </edge>
    <edge id=":I_22" function="internal">
        <lane id=":I_22_0" index="0" speed="10.96" length="18.65" shape="300.90,188.86 300.85,189.45 298.60,196.20 294.85,200.25 289.60,201.60"/>
    </edge>
    <edge id=":I_14" function="internal">
        <lane id=":I_14_0" index="0" speed="6.51" length="9.03" shape="289.60,185.60 292.05,185.25 293.80,184.20 294.85,182.45 295.20,180.00"/>
    </edge>
    <edge id=":I_15" function="internal">
        <lane id=":I_15_0" index="0" speed="13.89" length="21.12" shape="289.60,185.60 295.81,186.10 300.00,187.20 304.19,188.30 310.40,188.80"/>
        <lane id=":I_15_1" index="1" speed="13.89" length="21.12" shape="289.60,188.80 295.81,189.30 300.00,190.40 304.19,191.50 310.40,192.00"/>
        <lane id=":I_15_2" index="2" speed="13.89" length="21.12" shape="289.60,192.00 295.81,192.50 300.00,193.60 304.19,194.70 310.40,195.20"/>
        <lane id=":I_15_3" index="3" speed="13.89" length="21.12" shape="289.60,195.20 295.81,195.70 300.00,196.80 304.19,197.90 310.40,198.40"/>
    </edge>
    <edge id=":I_19" function="internal">
        <lane id=":I_19_0" index="0" speed="10.96" length="4.12" shape="289.60,198.40 293.59,199.43"/>
    </edge>
    <edge id=":I_23" function="internal">
        <lane id=":I_23_0" index="0" speed="10.96" length="23.41" shape="293.59,199.43 294.85,199.75 298.60,203.80 300.85,210.55 301.60,220.00"/>
    </edge>
    <edge id=":II_0" function="internal">
        <lane id=":II_0_0" index="0" speed="6.51" length="9.03" shape="715.20,216.80 714.85,214.35 713.80,212.60 712.05,211.55 709.60,211.20"/>
    </edge>
    <edge id=":II_1" function="internal">
        <lane id=":II_1_0" index="0" speed="10.41" length="24.73" shape="718.40,216.80 719.15,208.75 721.40,203.00 725.15,199.55 730.40,198.40"/>
    </edge>
    <edge id=":II_2" function="internal">
        <lane id=":II_2_0" index="0" speed="6.51" length="9.03" shape="730.40,211.20 727.95,211.55 726.20,212.60 725.15,214.35 724.80,216.80"/>
    </edge>
    <edge id=":II_3" function="internal">
        <lane id=":II_3_0" index="0" speed="13.89" length="20.80" shape="730.40,211.20 709.60,211.20"/>
        <lane id=":II_3_1" index="1" speed="13.89" length="20.80" shape="730.40,208.00 709.60,208.00"/>
        <lane id=":II_3_2" index="2" speed="13.89" length="20.80" shape="730.40,204.80 709.60,204.80"/>
        <lane id=":II_3_3" index="3" speed="13.89" length="20.80" shape="730.40,201.60 709.60,201.60"/>
    </edge>
    <edge id=":II_7" function="internal">
        <lane id=":II_7_0" index="0" speed="13.89" length="21.12" shape="709.60,185.60 715.81,186.10 720.00,187.20 724.19,188.30 730.40,188.80"/>
        <lane id=":II_7_1" index="1" speed="13.89" length="21.12" shape="709.60,188.80 715.81,189.30 720.00,190.40 724.19,191.50 730.40,192.00"/>
        <lane id=":II_7_2" index="2" speed="13.89" length="21.12" shape="709.60,192.00 715.81,192.50 720.00,193.60 724.19,194.70 730.40,195.20"/>
        <lane id=":II_7_3" index="3" speed="13.89" length="21.12" shape="709.60,195.20 715.81,195.70 720.00,196.80 724.19,197.90 730.40,198.40"/>
    </edge>
    <edge id=":II_11" function="internal">
        <lane id=":II_11_0" index="0" speed="10.41" length="3.37" shape="709.60,198.40 712.89,199.12"/>
    </edge>
    <edge id=":II_12" function="internal">
        <lane id=":II_12_0" index="0" speed="10.41" length="21.36" shape="712.89,199.12 714.85,199.55 718.60,203.00 720.85,208.75 721.60,216.80"/>
    </edge>
    <edge id=":III_0" function="internal">
        <lane id=":III_0_0" index="0" speed="7.33" length="11.73" shape="1025.20,220.00 1024.85,216.15 1023.80,213.40 1022.05,211.75 1019.60,211.20"/>
    </edge>
    <edge id=":III_1" function="internal">
        <lane id=":III_1_0" index="0" speed="11.11" length="40.00" shape="1025.20,220.00 1025.20,180.00"/>
        <lane id=":III_1_1" index="1" speed="11.11" length="40.00" shape="1028.40,220.00 1028.40,180.00"/>
    </edge>
    <edge id=":III_3" function="internal">
        <lane id=":III_3_0" index="0" speed="10.96" length="8.88" shape="1028.40,220.00 1029.10,211.14"/>
    </edge>
    <edge id=":III_20" function="internal">
        <lane id=":III_20_0" index="0" speed="10.96" length="18.65" shape="1029.10,211.14 1029.15,210.55 1031.40,203.80 1035.15,199.75 1040.40,198.40"/>
    </edge>
    <edge id=":III_4" function="internal">
        <lane id=":III_4_0" index="0" speed="6.51" length="9.03" shape="1040.40,214.40 1037.95,214.75 1036.20,215.80 1035.15,217.55 1034.80,220.00"/>
    </edge>
    <edge id=":III_5" function="internal">
        <lane id=":III_5_0" index="0" speed="13.89" length="21.12" shape="1040.40,214.40 1034.19,213.90 1030.00,212.80 1025.81,211.70 1019.60,211.20"/>
        <lane id=":III_5_1" index="1" speed="13.89" length="21.12" shape="1040.40,211.20 1034.19,210.70 1030.00,209.60 1025.81,208.50 1019.60,208.00"/>
        <lane id=":III_5_2" index="2" speed="13.89" length="21.12" shape="1040.40,208.00 1034.19,207.50 1030.00,206.40 1025.81,205.30 1019.60,204.80"/>
        <lane id=":III_5_3" index="3" speed="13.89" length="21.12" shape="1040.40,204.80 1034.19,204.30 1030.00,203.20 1025.81,202.10 1019.60,201.60"/>
    </edge>
    <edge id=":III_9" function="internal">
        <lane id=":III_9_0" index="0" speed="10.96" length="4.12" shape="1040.40,201.60 1036.41,200.57"/>
    </edge>
    <edge id=":III_21" function="internal">
        <lane id=":III_21_0" index="0" speed="10.96" length="23.41" shape="1036.41,200.57 1035.15,200.25 1031.40,196.20 1029.15,189.45 1028.40,180.00"/>
    </edge>
    <edge id=":III_10" function="internal">
        <lane id=":III_10_0" index="0" speed="7.33" length="11.73" shape="1034.80,180.00 1035.15,183.85 1036.20,186.60 1037.95,188.25 1040.40,188.80"/>
    </edge>
    <edge id=":III_11" function="internal">
        <lane id=":III_11_0" index="0" speed="11.11" length="40.00" shape="1034.80,180.00 1034.80,220.00"/>
        <lane id=":III_11_1" index="1" speed="11.11" length="40.00" shape="1031.60,180.00 1031.60,220.00"/>
    </edge>
    <edge id=":III_13" function="internal">
        <lane id=":III_13_0" index="0" speed="10.96" length="8.88" shape="1031.60,180.00 1030.90,188.86"/>
    </edge>
    <edge id=":III_22" function="internal">
        <lane id=":III_22_0" index="0" speed="10.96" length="18.65" shape="1030.90,188.86 1030.85,189.45 1028.60,196.20 1024.85,200.25 1019.60,201.60"/>
    </edge>
    <edge id=":III_14" function="internal">
        <lane id=":III_14_0" index="0" speed="6.51" length="9.03" shape="1019.60,185.60 1022.05,185.25 1023.80,184.20 1024.85,182.45 1025.20,180.00"/>
    </edge>
    <edge id=":III_15" function="internal">
        <lane id=":III_15_0" index="0" speed="13.89" length="21.12" shape="1019.60,185.60 1025.81,186.10 1030.00,187.20 1034.19,188.30 1040.40,188.80"/>
        <lane id=":III_15_1" index="1" speed="13.89" length="21.12" shape="1019.60,188.80 1025.81,189.30 1030.00,190.40 1034.19,191.50 1040.40,192.00"/>
        <lane id=":III_15_2" index="2" speed="13.89" length="21.12" shape="1019.60,192.00 1025.81,192.50 1030.00,193.60 1034.19,194.70 1040.40,195.20"/>
        <lane id=":III_15_3" index="3" speed="13.89" length="21.12" shape="1019.60,195.20 1025.81,195.70 1030.00,196.80 1034.19,197.90 1040.40,198.40"/>
    </edge>
    <edge id=":III_19" function="internal">
        <lane id=":III_19_0" index="0" speed="10.96" length="4.12" shape="1019.60,198.40 1023.59,199.43"/>
    </edge>
    <edge id=":III_23" function="internal">
        <lane id=":III_23_0" index="0" speed="10.96" length="23.41" shape="1023.59,199.43 1024.85,199.75 1028.60,203.80 1030.85,210.55 1031.60,220.00"/>
    </edge>
    <edge id=":III_IV.fork_0" function="internal">
        <lane id=":III_IV.fork_0_0" index="0" speed="13.89" length="8.64" shape="1436.00,188.80 1438.46,188.30 1440.00,187.20 1441.54,186.10 1444.00,185.60"/>
        <lane id=":III_IV.fork_0_1" index="1" speed="13.89" length="8.64" shape="1436.00,192.00 1438.46,191.50 1440.00,190.40 1441.54,189.30 1444.00,188.80"/>
        <lane id=":III_IV.fork_0_2" index="2" speed="13.89" length="8.64" shape="1436.00,195.20 1438.46,194.70 1440.00,193.60 1441.54,192.50 1444.00,192.00"/>
        <lane id=":III_IV.fork_0_3" index="3" speed="13.89" length="8.64" shape="1436.00,198.40 1438.46,197.90 1440.00,196.80 1441.54,195.70 1444.00,195.20"/>
        <lane id=":III_IV.fork_0_4" index="4" speed="13.89" length="8.64" shape="1436.00,198.40 1444.00,198.40"/>
    </edge>
    <edge id=":II_I.fork_0" function="internal">
        <lane id=":II_I.fork_0_0" index="0" speed="13.89" length="8.64" shape="374.00,211.20 371.54,211.70 370.00,212.80 368.46,213.90 366.00,214.40"/>
        <lane id=":II_I.fork_0_1" index="1" speed="13.89" length="8.64" shape="374.00,208.00 371.54,208.50 370.00,209.60 368.46,210.70 366.00,211.20"/>
        <lane id=":II_I.fork_0_2" index="2" speed="13.89" length="8.64" shape="374.00,204.80 371.54,205.30 370.00,206.40 368.46,207.50 366.00,208.00"/>
        <lane id=":II_I.fork_0_3" index="3" speed="13.89" length="8.64" shape="374.00,201.60 371.54,202.10 370.00,203.20 368.46,204.30 366.00,204.80"/>
        <lane id=":II_I.fork_0_4" index="4" speed="13.89" length="8.64" shape="374.00,201.60 366.00,201.60"/>
    </edge>
    <edge id=":II_III.fork_0" function="internal">
        <lane id=":II_III.fork_0_0" index="0" speed="13.89" length="8.64" shape="956.00,188.80 958.46,188.30 960.00,187.20 961.54,186.10 964.00,185.60"/>
        <lane id=":II_III.fork_0_1" index="1" speed="13.89" length="8.64" shape="956.00,192.00 958.46,191.50 960.00,190.40 961.54,189.30 964.00,188.80"/>
        <lane id=":II_III.fork_0_2" index="2" speed="13.89" length="8.64" shape="956.00,195.20 958.46,194.70 960.00,193.60 961.54,192.50 964.00,192.00"/>
        <lane id=":II_III.fork_0_3" index="3" speed="13.89" length="8.64" shape="956.00,198.40 958.46,197.90 960.00,196.80 961.54,195.70 964.00,195.20"/>
        <lane id=":II_III.fork_0_4" index="4" speed="13.89" length="8.64" shape="956.00,198.40 964.00,198.40"/>
    </edge>
    <edge id=":IV_0" function="internal">
        <lane id=":IV_0_0" index="0" speed="7.33" length="11.73" shape="1505.20,220.00 1504.85,216.15 1503.80,213.40 1502.05,211.75 1499.60,211.20"/>
    </edge>
    <edge id=":IV_1" function="internal">
        <lane id=":IV_1_0" index="0" speed="11.11" length="40.00" shape="1505.20,220.00 1505.20,180.00"/>
        <lane id=":IV_1_1" index="1" speed="11.11" length="40.00" shape="1508.40,220.00 1508.40,180.00"/>
    </edge>
    <edge id=":IV_3" function="internal">
        <lane id=":IV_3_0" index="0" speed="10.96" length="8.88" shape="1508.40,220.00 1509.10,211.14"/>
    </edge>
    <edge id=":IV_20" function="internal">
        <lane id=":IV_20_0" index="0" speed="10.96" length="18.65" shape="1509.10,211.14 1509.15,210.55 1511.40,203.80 1515.15,199.75 1520.40,198.40"/>
    </edge>
    <edge id=":IV_4" function="internal">
        <lane id=":IV_4_0" index="0" speed="6.51" length="9.03" shape="1520.40,214.40 1517.95,214.75 1516.20,215.80 1515.15,217.55 1514.80,220.00"/>
    </edge>
    <edge id=":IV_5" function="internal">
        <lane id=":IV_5_0" index="0" speed="13.89" length="21.12" shape="1520.40,214.40 1514.19,213.90 1510.00,212.80 1505.81,211.70 1499.60,211.20"/>
        <lane id=":IV_5_1" index="1" speed="13.89" length="21.12" shape="1520.40,211.20 1514.19,210.70 1510.00,209.60 1505.81,208.50 1499.60,208.00"/>
        <lane id=":IV_5_2" index="2" speed="13.89" length="21.12" shape="1520.40,208.00 1514.19,207.50 1510.00,206.40 1505.81,205.30 1499.60,204.80"/>
        <lane id=":IV_5_3" index="3" speed="13.89" length="21.12" shape="1520.40,204.80 1514.19,204.30 1510.00,203.20 1505.81,202.10 1499.60,201.60"/>
    </edge>
    <edge id=":IV_9" function="internal">
        <lane id=":IV_9_0" index="0" speed="10.96" length="4.12" shape="1520.40,201.60 1516.41,200.57"/>
    </edge>
    <edge id=":IV_21" function="internal">
        <lane id=":IV_21_0" index="0" speed="10.96" length="23.41" shape="1516.41,200.57 1515.15,200.25 1511.40,196.20 1509.15,189.45 1508.40,180.00"/>
    </edge>
    <edge id=":IV_10" function="internal">
        <lane id=":IV_10_0" index="0" speed="7.33" length="11.73" shape="1514.80,180.00 1515.15,183.85 1516.20,186.60 1517.95,188.25 1520.40,188.80"/>
    </edge>
    <edge id=":IV_11" function="internal">
        <lane id=":IV_11_0" index="0" speed="11.11" length="40.00" shape="1514.80,180.00 1514.80,220.00"/>
        <lane id=":IV_11_1" index="1" speed="11.11" length="40.00" shape="1511.60,180.00 1511.60,220.00"/>
    </edge>
    <edge id=":IV_13" function="internal">
        <lane id=":IV_13_0" index="0" speed="10.96" length="8.88" shape="1511.60,180.00 1510.90,188.86"/>
    </edge>
    <edge id=":IV_22" function="internal">
        <lane id=":IV_22_0" index="0" speed="10.96" length="18.65" shape="1510.90,188.86 1510.85,189.45 1508.60,196.20 1504.85,200.25 1499.60,201.60"/>
    </edge>
    <edge id=":IV_14" function="internal">
        <lane id=":IV_14_0" index="0" speed="6.51" length="9.03" shape="1499.60,185.60 1502.05,185.25 1503.80,184.20 1504.85,182.45 1505.20,180.00"/>
    </edge>
    <edge id=":IV_15" function="internal">
        <lane id=":IV_15_0" index="0" speed="13.89" length="21.12" shape="1499.60,185.60 1505.81,186.10 1510.00,187.20 1514.19,188.30 1520.40,188.80"/>
        <lane id=":IV_15_1" index="1" speed="13.89" length="21.12" shape="1499.60,188.80 1505.81,189.30 1510.00,190.40 1514.19,191.50 1520.40,192.00"/>
        <lane id=":IV_15_2" index="2" speed="13.89" length="21.12" shape="1499.60,192.00 1505.81,192.50 1510.00,193.60 1514.19,194.70 1520.40,195.20"/>
        <lane id=":IV_15_3" index="3" speed="13.89" length="21.12" shape="1499.60,195.20 1505.81,195.70 1510.00,196.80 1514.19,197.90 1520.40,198.40"/>
    </edge>
    <edge id=":IV_19" function="internal">
        <lane id=":IV_19_0" index="0" speed="10.96" length="4.12" shape="1499.60,198.40 1503.59,199.43"/>
    </edge>
    <edge id=":IV_23" function="internal">
        <lane id=":IV_23_0" index="0" speed="10.96" length="23.41" shape="1503.59,199.43 1504.85,199.75 1508.60,203.80 1510.85,210.55 1511.60,220.00"/>
    </edge>
    <edge id=":IV_III.fork_0" function="internal">
        <lane id=":IV_III.fork_0_0" index="0" speed="13.89" length="8.64" shape="1104.00,211.20 1101.54,211.70 1100.00,212.80 1098.46,213.90 1096.00,214.40"/>
        <lane id=":IV_III.fork_0_1" index="1" speed="13.89" length="8.64" shape="1104.00,208.00 1101.54,208.50 1100.00,209.60 1098.46,210.70 1096.00,211.20"/>
        <lane id=":IV_III.fork_0_2" index="2" speed="13.89" length="8.64" shape="1104.00,204.80 1101.54,205.30 1100.00,206.40 1098.46,207.50 1096.00,208.00"/>
        <lane id=":IV_III.fork_0_3" index="3" speed="13.89" length="8.64" shape="1104.00,201.60 1101.54,202.10 1100.00,203.20 1098.46,204.30 1096.00,204.80"/>
        <lane id=":IV_III.fork_0_4" index="4" speed="13.89" length="8.64" shape="1104.00,201.60 1096.00,201.60"/>
    </edge>
    <edge id=":IV_V.fork_0" function="internal">
        <lane id=":IV_V.fork_0_0" index="0" speed="13.89" length="8.64" shape="1786.00,188.80 1788.46,188.30 1790.00,187.20 1791.54,186.10 1794.00,185.60"/>
        <lane id=":IV_V.fork_0_1" index="1" speed="13.89" length="8.64" shape="1786.00,192.00 1788.46,191.50 1790.00,190.40 1791.54,189.30 1794.00,188.80"/>
        <lane id=":IV_V.fork_0_2" index="2" speed="13.89" length="8.64" shape="1786.00,195.20 1788.46,194.70 1790.00,193.60 1791.54,192.50 1794.00,192.00"/>
        <lane id=":IV_V.fork_0_3" index="3" speed="13.89" length="8.64" shape="1786.00,198.40 1788.46,197.90 1790.00,196.80 1791.54,195.70 1794.00,195.20"/>
        <lane id=":IV_V.fork_0_4" index="4" speed="13.89" length="8.64" shape="1786.00,198.40 1794.00,198.40"/>
    </edge>
    <edge id=":I_II.fork_0" function="internal">
        <lane id=":I_II.fork_0_0" index="0" speed="13.89" length="8.64" shape="646.00,188.80 648.46,188.30 650.00,187.20 651.54,186.10 654.00,185.60"/>
        <lane id=":I_II.fork_0_1" index="1" speed="13.89" length="8.64" shape="646.00,192.00 648.46,191.50 650.00,190.40 651.54,189.30 654.00,188.80"/>
        <lane id=":I_II.fork_0_2" index="2" speed="13.89" length="8.64" shape="646.00,195.20 648.46,194.70 650.00,193.60 651.54,192.50 654.00,192.00"/>
        <lane id=":I_II.fork_0_3" index="3" speed="13.89" length="8.64" shape="646.00,198.40 648.46,197.90 650.00,196.80 651.54,195.70 654.00,195.20"/>
        <lane id=":I_II.fork_0_4" index="4" speed="13.89" length="8.64" shape="646.00,198.40 654.00,198.40"/>
    </edge>
    <edge id=":V_0" function="internal">
        <lane id=":V_0_0" index="0" speed="7.33" length="11.73" shape="1855.20,220.00 1854.85,216.15 1853.80,213.40 1852.05,211.75 1849.60,211.20"/>
    </edge>
    <edge id=":V_1" function="internal">
        <lane id=":V_1_0" index="0" speed="11.11" length="40.00" shape="1855.20,220.00 1855.20,180.00"/>
        <lane id=":V_1_1" index="1" speed="11.11" length="40.00" shape="1858.40,220.00 1858.40,180.00"/>
    </edge>
    <edge id=":V_3" function="internal">
        <lane id=":V_3_0" index="0" speed="10.96" length="8.88" shape="1858.40,220.00 1859.10,211.14"/>
    </edge>
    <edge id=":V_20" function="internal">
        <lane id=":V_20_0" index="0" speed="10.96" length="18.65" shape="1859.10,211.14 1859.15,210.55 1861.40,203.80 1865.15,199.75 1870.40,198.40"/>
    </edge>
    <edge id=":V_4" function="internal">
        <lane id=":V_4_0" index="0" speed="6.51" length="9.03" shape="1870.40,214.40 1867.95,214.75 1866.20,215.80 1865.15,217.55 1864.80,220.00"/>
    </edge>
    <edge id=":V_5" function="internal">
        <lane id=":V_5_0" index="0" speed="13.89" length="21.12" shape="1870.40,214.40 1864.19,213.90 1860.00,212.80 1855.81,211.70 1849.60,211.20"/>
        <lane id=":V_5_1" index="1" speed="13.89" length="21.12" shape="1870.40,211.20 1864.19,210.70 1860.00,209.60 1855.81,208.50 1849.60,208.00"/>
        <lane id=":V_5_2" index="2" speed="13.89" length="21.12" shape="1870.40,208.00 1864.19,207.50 1860.00,206.40 1855.81,205.30 1849.60,204.80"/>
        <lane id=":V_5_3" index="3" speed="13.89" length="21.12" shape="1870.40,204.80 1864.19,204.30 1860.00,203.20 1855.81,202.10 1849.60,201.60"/>
    </edge>
    <edge id=":V_9" function="internal">
        <lane id=":V_9_0" index="0" speed="10.96" length="4.12" shape="1870.40,201.60 1866.41,200.57"/>
    </edge>
    <edge id=":V_21" function="internal">
        <lane id=":V_21_0" index="0" speed="10.96" length="23.41" shape="1866.41,200.57 1865.15,200.25 1861.40,196.20 1859.15,189.45 1858.40,180.00"/>
    </edge>
    <edge id=":V_10" function="internal">
        <lane id=":V_10_0" index="0" speed="7.33" length="11.73" shape="1864.80,180.00 1865.15,183.85 1866.20,186.60 1867.95,188.25 1870.40,188.80"/>
    </edge>
    <edge id=":V_11" function="internal">
        <lane id=":V_11_0" index="0" speed="11.11" length="40.00" shape="1864.80,180.00 1864.80,220.00"/>
        <lane id=":V_11_1" index="1" speed="11.11" length="40.00" shape="1861.60,180.00 1861.60,220.00"/>
    </edge>
    <edge id=":V_13" function="internal">
        <lane id=":V_13_0" index="0" speed="10.96" length="8.88" shape="1861.60,180.00 1860.90,188.86"/>
    </edge>
    <edge id=":V_22" function="internal">
        <lane id=":V_22_0" index="0" speed="10.96" length="18.65" shape="1860.90,188.86 1860.85,189.45 1858.60,196.20 1854.85,200.25 1849.60,201.60"/>
    </edge>
    <edge id=":V_14" function="internal">
        <lane id=":V_14_0" index="0" speed="6.51" length="9.03" shape="1849.60,185.60 1852.05,185.25 1853.80,184.20 1854.85,182.45 1855.20,180.00"/>
    </edge>
    <edge id=":V_15" function="internal">
        <lane id=":V_15_0" index="0" speed="13.89" length="21.12" shape="1849.60,185.60 1855.81,186.10 1860.00,187.20 1864.19,188.30 1870.40,188.80"/>
        <lane id=":V_15_1" index="1" speed="13.89" length="21.12" shape="1849.60,188.80 1855.81,189.30 1860.00,190.40 1864.19,191.50 1870.40,192.00"/>
        <lane id=":V_15_2" index="2" speed="13.89" length="21.12" shape="1849.60,192.00 1855.81,192.50 1860.00,193.60 1864.19,194.70 1870.40,195.20"/>
        <lane id=":V_15_3" index="3" speed="13.89" length="21.12" shape="1849.60,195.20 1855.81,195.70 1860.00,196.80 1864.19,197.90 1870.40,198.40"/>
    </edge>
    <edge id=":V_19" function="internal">
        <lane id=":V_19_0" index="0" speed="10.96" length="4.12" shape="1849.60,198.40 1853.59,199.43"/>
    </edge>
    <edge id=":V_23" function="internal">
        <lane id=":V_23_0" index="0" speed="10.96" length="23.41" shape="1853.59,199.43 1854.85,199.75 1858.60,203.80 1860.85,210.55 1861.60,220.00"/>
    </edge>
    <edge id=":V_IV.fork_0" function="internal">
        <lane id=":V_IV.fork_0_0" index="0" speed="13.89" length="8.64" shape="1584.00,211.20 1581.54,211.70 1580.00,212.80 1578.46,213.90 1576.00,214.40"/>
        <lane id=":V_IV.fork_0_1" index="1" speed="13.89" length="8.64" shape="1584.00,208.00 1581.54,208.50 1580.00,209.60 1578.46,210.70 1576.00,211.20"/>
        <lane id=":V_IV.fork_0_2" index="2" speed="13.89" length="8.64" shape="1584.00,204.80 1581.54,205.30 1580.00,206.40 1578.46,207.50 1576.00,208.00"/>
        <lane id=":V_IV.fork_0_3" index="3" speed="13.89" length="8.64" shape="1584.00,201.60 1581.54,202.10 1580.00,203.20 1578.46,204.30 1576.00,204.80"/>
        <lane id=":V_IV.fork_0_4" index="4" speed="13.89" length="8.64" shape="1584.00,201.60 1576.00,201.60"/>
    </edge>
    <edge id=":W_I.fork_0" function="internal">
        <lane id=":W_I.fork_0_0" index="0" speed="13.89" length="8.64" shape="226.00,188.80 228.46,188.30 230.00,187.20 231.54,186.10 234.00,185.60"/>
        <lane id=":W_I.fork_0_1" index="1" speed="13.89" length="8.64" shape="226.00,192.00 228.46,191.50 230.00,190.40 231.54,189.30 234.00,188.80"/>
        <lane id=":W_I.fork_0_2" index="2" speed="13.89" length="8.64" shape="226.00,195.20 228.46,194.70 230.00,193.60 231.54,192.50 234.00,192.00"/>
        <lane id=":W_I.fork_0_3" index="3" speed="13.89" length="8.64" shape="226.00,198.40 228.46,197.90 230.00,196.80 231.54,195.70 234.00,195.20"/>
        <lane id=":W_I.fork_0_4" index="4" speed="13.89" length="8.64" shape="226.00,198.40 234.00,198.40"/>
    </edge>

    <edge id="E_V" from="E" to="E_V.fork" priority="-1">
        <lane id="E_V_0" index="0" speed="13.89" length="226.00" shape="2160.00,211.20 1934.00,211.20"/>
        <lane id="E_V_1" index="1" speed="13.89" length="226.00" shape="2160.00,208.00 1934.00,208.00"/>
        <lane id="E_V_2" index="2" speed="13.89" length="226.00" shape="2160.00,204.80 1934.00,204.80"/>
        <lane id="E_V_3" index="3" speed="13.89" length="226.00" shape="2160.00,201.60 1934.00,201.60"/>
    </edge>
    <edge id="E_V.pocket" from="E_V.fork" to="V" priority="-1">
        <lane id="E_V.pocket_0" index="0" speed="13.89" length="55.60" shape="1926.00,214.40 1870.40,214.40"/>
        <lane id="E_V.pocket_1" index="1" speed="13.89" length="55.60" shape="1926.00,211.20 1870.40,211.20"/>
        <lane id="E_V.pocket_2" index="2" speed="13.89" length="55.60" shape="1926.00,208.00 1870.40,208.00"/>
        <lane id="E_V.pocket_3" index="3" speed="13.89" length="55.60" shape="1926.00,204.80 1870.40,204.80"/>
        <lane id="E_V.pocket_4" index="4" speed="13.89" length="55.60" shape="1926.00,201.60 1870.40,201.60"/>
    </edge>
    <edge id="III_II" from="III" to="II" priority="-1">
        <lane id="III_II_0" index="0" speed="13.89" length="289.20" shape="1019.60,211.20 730.40,211.20"/>
        <lane id="III_II_1" index="1" speed="13.89" length="289.20" shape="1019.60,208.00 730.40,208.00"/>
        <lane id="III_II_2" index="2" speed="13.89" length="289.20" shape="1019.60,204.80 730.40,204.80"/>
        <lane id="III_II_3" index="3" speed="13.89" length="289.20" shape="1019.60,201.60 730.40,201.60"/>
    </edge>
    <edge id="III_IIIn" from="III" to="IIIn" priority="-1">
        <lane id="III_IIIn_0" index="0" speed="11.11" length="180.00" shape="1034.80,220.00 1034.80,400.00"/>
        <lane id="III_IIIn_1" index="1" speed="11.11" length="180.00" shape="1031.60,220.00 1031.60,400.00"/>
    </edge>
    <edge id="III_IIIs" from="III" to="IIIs" priority="-1">
        <lane id="III_IIIs_0" index="0" speed="11.11" length="180.00" shape="1025.20,180.00 1025.20,0.00"/>
        <lane id="III_IIIs_1" index="1" speed="11.11" length="180.00" shape="1028.40,180.00 1028.40,0.00"/>
    </edge>
    <edge id="III_IV" from="III" to="III_IV.fork" priority="-1">
        <lane id="III_IV_0" index="0" speed="13.89" length="395.60" shape="1040.40,188.80 1436.00,188.80"/>
        <lane id="III_IV_1" index="1" speed="13.89" length="395.60" shape="1040.40,192.00 1436.00,192.00"/>
        <lane id="III_IV_2" index="2" speed="13.89" length="395.60" shape="1040.40,195.20 1436.00,195.20"/>
        <lane id="III_IV_3" index="3" speed="13.89" length="395.60" shape="1040.40,198.40 1436.00,198.40"/>
    </edge>
    <edge id="III_IV.pocket" from="III_IV.fork" to="IV" priority="-1">
        <lane id="III_IV.pocket_0" index="0" speed="13.89" length="55.60" shape="1444.00,185.60 1499.60,185.60"/>
        <lane id="III_IV.pocket_1" index="1" speed="13.89" length="55.60" shape="1444.00,188.80 1499.60,188.80"/>
        <lane id="III_IV.pocket_2" index="2" speed="13.89" length="55.60" shape="1444.00,192.00 1499.60,192.00"/>
        <lane id="III_IV.pocket_3" index="3" speed="13.89" length="55.60" shape="1444.00,195.20 1499.60,195.20"/>
        <lane id="III_IV.pocket_4" index="4" speed="13.89" length="55.60" shape="1444.00,198.40 1499.60,198.40"/>
    </edge>
    <edge id="IIIn_III" from="IIIn" to="III" priority="-1">
        <lane id="IIIn_III_0" index="0" speed="11.11" length="180.00" shape="1025.20,400.00 1025.20,220.00"/>
        <lane id="IIIn_III_1" index="1" speed="11.11" length="180.00" shape="1028.40,400.00 1028.40,220.00"/>
    </edge>
    <edge id="IIIs_III" from="IIIs" to="III" priority="-1">
        <lane id="IIIs_III_0" index="0" speed="11.11" length="180.00" shape="1034.80,0.00 1034.80,180.00"/>
        <lane id="IIIs_III_1" index="1" speed="11.11" length="180.00" shape="1031.60,0.00 1031.60,180.00"/>
    </edge>
    <edge id="II_I" from="II" to="II_I.fork" priority="-1">
        <lane id="II_I_0" index="0" speed="13.89" length="335.60" shape="709.60,211.20 374.00,211.20"/>
        <lane id="II_I_1" index="1" speed="13.89" length="335.60" shape="709.60,208.00 374.00,208.00"/>
        <lane id="II_I_2" index="2" speed="13.89" length="335.60" shape="709.60,204.80 374.00,204.80"/>
        <lane id="II_I_3" index="3" speed="13.89" length="335.60" shape="709.60,201.60 374.00,201.60"/>
    </edge>
    <edge id="II_I.pocket" from="II_I.fork" to="I" priority="-1">
        <lane id="II_I.pocket_0" index="0" speed="13.89" length="55.60" shape="366.00,214.40 310.40,214.40"/>
        <lane id="II_I.pocket_1" index="1" speed="13.89" length="55.60" shape="366.00,211.20 310.40,211.20"/>
        <lane id="II_I.pocket_2" index="2" speed="13.89" length="55.60" shape="366.00,208.00 310.40,208.00"/>
        <lane id="II_I.pocket_3" index="3" speed="13.89" length="55.60" shape="366.00,204.80 310.40,204.80"/>
        <lane id="II_I.pocket_4" index="4" speed="13.89" length="55.60" shape="366.00,201.60 310.40,201.60"/>
    </edge>
    <edge id="II_III" from="II" to="II_III.fork" priority="-1">
        <lane id="II_III_0" index="0" speed="13.89" length="225.60" shape="730.40,188.80 956.00,188.80"/>
        <lane id="II_III_1" index="1" speed="13.89" length="225.60" shape="730.40,192.00 956.00,192.00"/>
        <lane id="II_III_2" index="2" speed="13.89" length="225.60" shape="730.40,195.20 956.00,195.20"/>
        <lane id="II_III_3" index="3" speed="13.89" length="225.60" shape="730.40,198.40 956.00,198.40"/>
    </edge>
    <edge id="II_III.pocket" from="II_III.fork" to="III" priority="-1">
        <lane id="II_III.pocket_0" index="0" speed="13.89" length="55.60" shape="964.00,185.60 1019.60,185.60"/>
        <lane id="II_III.pocket_1" index="1" speed="13.89" length="55.60" shape="964.00,188.80 1019.60,188.80"/>
        <lane id="II_III.pocket_2" index="2" speed="13.89" length="55.60" shape="964.00,192.00 1019.60,192.00"/>
        <lane id="II_III.pocket_3" index="3" speed="13.89" length="55.60" shape="964.00,195.20 1019.60,195.20"/>
        <lane id="II_III.pocket_4" index="4" speed="13.89" length="55.60" shape="964.00,198.40 1019.60,198.40"/>
    </edge>
    <edge id="II_IIn" from="II" to="IIn" priority="-1">
        <lane id="II_IIn_0" index="0" speed="11.11" length="183.20" shape="724.80,216.80 724.80,400.00"/>
        <lane id="II_IIn_1" index="1" speed="11.11" length="183.20" shape="721.60,216.80 721.60,400.00"/>
    </edge>
    <edge id="IIn_II" from="IIn" to="II" priority="-1">
        <lane id="IIn_II_0" index="0" speed="11.11" length="183.20" shape="715.20,400.00 715.20,216.80"/>
        <lane id="IIn_II_1" index="1" speed="11.11" length="183.20" shape="718.40,400.00 718.40,216.80"/>
    </edge>
    <edge id="IV_III" from="IV" to="IV_III.fork" priority="-1">
        <lane id="IV_III_0" index="0" speed="13.89" length="395.60" shape="1499.60,211.20 1104.00,211.20"/>
        <lane id="IV_III_1" index="1" speed="13.89" length="395.60" shape="1499.60,208.00 1104.00,208.00"/>
        <lane id="IV_III_2" index="2" speed="13.89" length="395.60" shape="1499.60,204.80 1104.00,204.80"/>
        <lane id="IV_III_3" index="3" speed="13.89" length="395.60" shape="1499.60,201.60 1104.00,201.60"/>
    </edge>
    <edge id="IV_III.pocket" from="IV_III.fork" to="III" priority="-1">
        <lane id="IV_III.pocket_0" index="0" speed="13.89" length="55.60" shape="1096.00,214.40 1040.40,214.40"/>
        <lane id="IV_III.pocket_1" index="1" speed="13.89" length="55.60" shape="1096.00,211.20 1040.40,211.20"/>
        <lane id="IV_III.pocket_2" index="2" speed="13.89" length="55.60" shape="1096.00,208.00 1040.40,208.00"/>
        <lane id="IV_III.pocket_3" index="3" speed="13.89" length="55.60" shape="1096.00,204.80 1040.40,204.80"/>
        <lane id="IV_III.pocket_4" index="4" speed="13.89" length="55.60" shape="1096.00,201.60 1040.40,201.60"/>
    </edge>
    <edge id="IV_IVn" from="IV" to="IVn" priority="-1">
        <lane id="IV_IVn_0" index="0" speed="11.11" length="180.00" shape="1514.80,220.00 1514.80,400.00"/>
        <lane id="IV_IVn_1" index="1" speed="11.11" length="180.00" shape="1511.60,220.00 1511.60,400.00"/>
    </edge>
    <edge id="IV_IVs" from="IV" to="IVs" priority="-1">
        <lane id="IV_IVs_0" index="0" speed="11.11" length="180.00" shape="1505.20,180.00 1505.20,0.00"/>
        <lane id="IV_IVs_1" index="1" speed="11.11" length="180.00" shape="1508.40,180.00 1508.40,0.00"/>
    </edge>
    <edge id="IV_V" from="IV" to="IV_V.fork" priority="-1">
        <lane id="IV_V_0" index="0" speed="13.89" length="265.60" shape="1520.40,188.80 1786.00,188.80"/>
        <lane id="IV_V_1" index="1" speed="13.89" length="265.60" shape="1520.40,192.00 1786.00,192.00"/>
        <lane id="IV_V_2" index="2" speed="13.89" length="265.60" shape="1520.40,195.20 1786.00,195.20"/>
        <lane id="IV_V_3" index="3" speed="13.89" length="265.60" shape="1520.40,198.40 1786.00,198.40"/>
    </edge>
    <edge id="IV_V.pocket" from="IV_V.fork" to="V" priority="-1">
        <lane id="IV_V.pocket_0" index="0" speed="13.89" length="55.60" shape="1794.00,185.60 1849.60,185.60"/>
        <lane id="IV_V.pocket_1" index="1" speed="13.89" length="55.60" shape="1794.00,188.80 1849.60,188.80"/>
        <lane id="IV_V.pocket_2" index="2" speed="13.89" length="55.60" shape="1794.00,192.00 1849.60,192.00"/>
        <lane id="IV_V.pocket_3" index="3" speed="13.89" length="55.60" shape="1794.00,195.20 1849.60,195.20"/>
        <lane id="IV_V.pocket_4" index="4" speed="13.89" length="55.60" shape="1794.00,198.40 1849.60,198.40"/>
    </edge>
    <edge id="IVn_IV" from="IVn" to="IV" priority="-1">
        <lane id="IVn_IV_0" index="0" speed="11.11" length="180.00" shape="1505.20,400.00 1505.20,220.00"/>
        <lane id="IVn_IV_1" index="1" speed="11.11" length="180.00" shape="1508.40,400.00 1508.40,220.00"/>
    </edge>
    <edge id="IVs_IV" from="IVs" to="IV" priority="-1">
        <lane id="IVs_IV_0" index="0" speed="11.11" length="180.00" shape="1514.80,0.00 1514.80,180.00"/>
        <lane id="IVs_IV_1" index="1" speed="11.11" length="180.00" shape="1511.60,0.00 1511.60,180.00"/>
    </edge>
    <edge id="I_II" from="I" to="I_II.fork" priority="-1">
        <lane id="I_II_0" index="0" speed="13.89" length="335.60" shape="310.40,188.80 646.00,188.80"/>
        <lane id="I_II_1" index="1" speed="13.89" length="335.60" shape="310.40,192.00 646.00,192.00"/>
        <lane id="I_II_2" index="2" speed="13.89" length="335.60" shape="310.40,195.20 646.00,195.20"/>
        <lane id="I_II_3" index="3" speed="13.89" length="335.60" shape="310.40,198.40 646.00,198.40"/>
    </edge>
    <edge id="I_II.pocket" from="I_II.fork" to="II" priority="-1">
        <lane id="I_II.pocket_0" index="0" speed="13.89" length="55.60" shape="654.00,185.60 709.60,185.60"/>
        <lane id="I_II.pocket_1" index="1" speed="13.89" length="55.60" shape="654.00,188.80 709.60,188.80"/>
        <lane id="I_II.pocket_2" index="2" speed="13.89" length="55.60" shape="654.00,192.00 709.60,192.00"/>
        <lane id="I_II.pocket_3" index="3" speed="13.89" length="55.60" shape="654.00,195.20 709.60,195.20"/>
        <lane id="I_II.pocket_4" index="4" speed="13.89" length="55.60" shape="654.00,198.40 709.60,198.40"/>
    </edge>
    <edge id="I_In" from="I" to="In" priority="-1">
        <lane id="I_In_0" index="0" speed="11.11" length="180.00" shape="304.80,220.00 304.80,400.00"/>
        <lane id="I_In_1" index="1" speed="11.11" length="180.00" shape="301.60,220.00 301.60,400.00"/>
    </edge>
    <edge id="I_Is" from="I" to="Is" priority="-1">
        <lane id="I_Is_0" index="0" speed="11.11" length="180.00" shape="295.20,180.00 295.20,0.00"/>
        <lane id="I_Is_1" index="1" speed="11.11" length="180.00" shape="298.40,180.00 298.40,0.00"/>
    </edge>
    <edge id="I_W" from="I" to="W" priority="-1">
        <lane id="I_W_0" index="0" speed="13.89" length="289.60" shape="289.60,211.20 0.00,211.20"/>
        <lane id="I_W_1" index="1" speed="13.89" length="289.60" shape="289.60,208.00 0.00,208.00"/>
        <lane id="I_W_2" index="2" speed="13.89" length="289.60" shape="289.60,204.80 0.00,204.80"/>
        <lane id="I_W_3" index="3" speed="13.89" length="289.60" shape="289.60,201.60 0.00,201.60"/>
    </edge>
    <edge id="In_I" from="In" to="I" priority="-1">
        <lane id="In_I_0" index="0" speed="11.11" length="180.00" shape="295.20,400.00 295.20,220.00"/>
        <lane id="In_I_1" index="1" speed="11.11" length="180.00" shape="298.40,400.00 298.40,220.00"/>
    </edge>
    <edge id="Is_I" from="Is" to="I" priority="-1">
        <lane id="Is_I_0" index="0" speed="11.11" length="180.00" shape="304.80,0.00 304.80,180.00"/>
        <lane id="Is_I_1" index="1" speed="11.11" length="180.00" shape="301.60,0.00 301.60,180.00"/>
    </edge>
    <edge id="V_E" from="V" to="E" priority="-1">
        <lane id="V_E_0" index="0" speed="13.89" length="289.60" shape="1870.40,188.80 2160.00,188.80"/>
        <lane id="V_E_1" index="1" speed="13.89" length="289.60" shape="1870.40,192.00 2160.00,192.00"/>
        <lane id="V_E_2" index="2" speed="13.89" length="289.60" shape="1870.40,195.20 2160.00,195.20"/>
        <lane id="V_E_3" index="3" speed="13.89" length="289.60" shape="1870.40,198.40 2160.00,198.40"/>
    </edge>
    <edge id="V_IV" from="V" to="V_IV.fork" priority="-1">
        <lane id="V_IV_0" index="0" speed="13.89" length="265.60" shape="1849.60,211.20 1584.00,211.20"/>
        <lane id="V_IV_1" index="1" speed="13.89" length="265.60" shape="1849.60,208.00 1584.00,208.00"/>
        <lane id="V_IV_2" index="2" speed="13.89" length="265.60" shape="1849.60,204.80 1584.00,204.80"/>
        <lane id="V_IV_3" index="3" speed="13.89" length="265.60" shape="1849.60,201.60 1584.00,201.60"/>
    </edge>
    <edge id="V_IV.pocket" from="V_IV.fork" to="IV" priority="-1">
        <lane id="V_IV.pocket_0" index="0" speed="13.89" length="55.60" shape="1576.00,214.40 1520.40,214.40"/>
        <lane id="V_IV.pocket_1" index="1" speed="13.89" length="55.60" shape="1576.00,211.20 1520.40,211.20"/>
        <lane id="V_IV.pocket_2" index="2" speed="13.89" length="55.60" shape="1576.00,208.00 1520.40,208.00"/>
        <lane id="V_IV.pocket_3" index="3" speed="13.89" length="55.60" shape="1576.00,204.80 1520.40,204.80"/>
        <lane id="V_IV.pocket_4" index="4" speed="13.89" length="55.60" shape="1576.00,201.60 1520.40,201.60"/>
    </edge>
    <edge id="V_Vn" from="V" to="Vn" priority="-1">
        <lane id="V_Vn_0" index="0" speed="11.11" length="180.00" shape="1864.80,220.00 1864.80,400.00"/>
        <lane id="V_Vn_1" index="1" speed="11.11" length="180.00" shape="1861.60,220.00 1861.60,400.00"/>
    </edge>
    <edge id="V_Vs" from="V" to="Vs" priority="-1">
        <lane id="V_Vs_0" index="0" speed="11.11" length="180.00" shape="1855.20,180.00 1855.20,0.00"/>
        <lane id="V_Vs_1" index="1" speed="11.11" length="180.00" shape="1858.40,180.00 1858.40,0.00"/>
    </edge>
    <edge id="Vn_V" from="Vn" to="V" priority="-1">
        <lane id="Vn_V_0" index="0" speed="11.11" length="180.00" shape="1855.20,400.00 1855.20,220.00"/>
        <lane id="Vn_V_1" index="1" speed="11.11" length="180.00" shape="1858.40,400.00 1858.40,220.00"/>
    </edge>
    <edge id="Vs_V" from="Vs" to="V" priority="-1">
        <lane id="Vs_V_0" index="0" speed="11.11" length="180.00" shape="1864.80,0.00 1864.80,180.00"/>
        <lane id="Vs_V_1" index="1" speed="11.11" length="180.00" shape="1861.60,0.00 1861.60,180.00"/>
    </edge>
    <edge id="W_I" from="W" to="W_I.fork" priority="-1">
        <lane id="W_I_0" index="0" speed="13.89" length="226.00" shape="0.00,188.80 226.00,188.80"/>
        <lane id="W_I_1" index="1" speed="13.89" length="226.00" shape="0.00,192.00 226.00,192.00"/>
        <lane id="W_I_2" index="2" speed="13.89" length="226.00" shape="0.00,195.20 226.00,195.20"/>
        <lane id="W_I_3" index="3" speed="13.89" length="226.00" shape="0.00,198.40 226.00,198.40"/>
    </edge>
    <edge id="W_I.pocket" from="W_I.fork" to="I" priority="-1">
        <lane id="W_I.pocket_0" index="0" speed="13.89" length="55.60" shape="234.00,185.60 289.60,185.60"/>
        <lane id="W_I.pocket_1" index="1" speed="13.89" length="55.60" shape="234.00,188.80 289.60,188.80"/>
        <lane id="W_I.pocket_2" index="2" speed="13.89" length="55.60" shape="234.00,192.00 289.60,192.00"/>
        <lane id="W_I.pocket_3" index="3" speed="13.89" length="55.60" shape="234.00,195.20 289.60,195.20"/>
        <lane id="W_I.pocket_4" index="4" speed="13.89" length="55.60" shape="234.00,198.40 289.60,198.40"/>
    </edge>

    <tlLogic id="I" type="static" programID="0" offset="0">
        <phase duration="70" state="GGGGGgGGGGGgrrrrrrrr"/>
        <phase duration="3"  state="yyyyygyyyyygrrrrrrrr"/>
        <phase duration="15" state="rrrrrGrrrrrGrrrrrrrr"/>
        <phase duration="3"  state="rrrrryrrrrryrrrrrrrr"/>
        <phase duration="2"  state="rrrrrrrrrrrrrrrrrrrr"/>
        <phase duration="52" state="rrrrrrrrrrrrGGGgGGGg"/>
        <phase duration="3"  state="rrrrrrrrrrrryyyyyyyy"/>
        <phase duration="2"  state="rrrrrrrrrrrrrrrrrrrr"/>
    </tlLogic>
    <tlLogic id="II" type="static" programID="0" offset="0">
        <phase duration="120" state="GGGGgGGGGGrr"/>
        <phase duration="3"  state="yyyyyyyyyyrr"/>
        <phase duration="2"  state="rrrrrrrrrrrr"/>
        <phase duration="20" state="rrrrrrrrrrGg"/>
        <phase duration="3"  state="rrrrrrrrrryy"/>
        <phase duration="2"  state="rrrrrrrrrrrr"/>
    </tlLogic>
    <tlLogic id="III" type="static" programID="0" offset="0">
        <phase duration="105" state="GGGGGgGGGGGgrrrrrrrr"/>
        <phase duration="3"  state="yyyyyyyyyyyyrrrrrrrr"/>
        <phase duration="2"  state="rrrrrrrrrrrrrrrrrrrr"/>
        <phase duration="35" state="rrrrrrrrrrrrGGGgGGGg"/>
        <phase duration="3"  state="rrrrrrrrrrrryyyyyyyy"/>
        <phase duration="2"  state="rrrrrrrrrrrrrrrrrrrr"/>
    </tlLogic>
    <tlLogic id="IV" type="static" programID="0" offset="0">
        <phase duration="55" state="GGGGGgGGGGGgrrrrrrrr"/>
        <phase duration="3"  state="yyyyygyyyyygrrrrrrrr"/>
        <phase duration="20" state="rrrrrGrrrrrGrrrrrrrr"/>
        <phase duration="3"  state="rrrrryrrrrryrrrrrrrr"/>
        <phase duration="2"  state="rrrrrrrrrrrrrrrrrrrr"/>
        <phase duration="62" state="rrrrrrrrrrrrGGGgGGGg"/>
        <phase duration="3"  state="rrrrrrrrrrrryyyyyyyy"/>
        <phase duration="2"  state="rrrrrrrrrrrrrrrrrrrr"/>
    </tlLogic>
    <tlLogic id="V" type="static" programID="0" offset="0">
        <phase duration="108" state="GGGGGgGGGGGgrrrrrrrr"/>
        <phase duration="3"  state="yyyyyyyyyyyyrrrrrrrr"/>
        <phase duration="2"  state="rrrrrrrrrrrrrrrrrrrr"/>
        <phase duration="32" state="rrrrrrrrrrrrGGGgGGGg"/>
        <phase duration="3"  state="rrrrrrrrrrrryyyyyyyy"/>
        <phase duration="2"  state="rrrrrrrrrrrrrrrrrrrr"/>
    </tlLogic>

    <junction id="E" type="dead_end" x="2160.00" y="200.00" incLanes="V_E_0 V_E_1 V_E_2 V_E_3" intLanes="" shape="2160.00,200.00 2160.00,187.20 2160.00,200.00"/>
    <junction id="E_V.fork" type="priority" x="1930.00" y="200.00" incLanes="E_V_0 E_V_1 E_V_2 E_V_3" intLanes=":E_V.fork_0_0 :E_V.fork_0_1 :E_V.fork_0_2 :E_V.fork_0_3 :E_V.fork_0_4" shape="1934.00,212.80 1934.00,200.00 1926.00,200.00 1926.00,216.00 1929.03,215.17 1930.97,213.63 1932.21,213.04">
        <request index="0" response="00000" foes="00000" cont="0"/>
        <request index="1" response="00000" foes="00000" cont="0"/>
        <request index="2" response="00000" foes="00000" cont="0"/>
        <request index="3" response="00000" foes="00000" cont="0"/>
        <request index="4" response="00000" foes="00000" cont="0"/>
    </junction>
    <junction id="I" type="traffic_light" x="300.00" y="200.00" incLanes="In_I_0 In_I_1 II_I.pocket_0 II_I.pocket_1 II_I.pocket_2 II_I.pocket_3 II_I.pocket_4 Is_I_0 Is_I_1 W_I.pocket_0 W_I.pocket_1 W_I.pocket_2 W_I.pocket_3 W_I.pocket_4" intLanes=":I_0_0 :I_1_0 :I_1_1 :I_20_0 :I_4_0 :I_5_0 :I_5_1 :I_5_2 :I_5_3 :I_21_0 :I_10_0 :I_11_0 :I_11_1 :I_22_0 :I_14_0 :I_15_0 :I_15_1 :I_15_2 :I_15_3 :I_23_0" shape="293.60,220.00 306.40,220.00 306.84,217.78 307.40,217.00 308.18,216.44 309.18,216.11 310.40,216.00 310.40,187.20 308.18,186.40 307.40,185.40 306.84,184.00 306.51,182.20 306.40,180.00 293.60,180.00 293.16,182.22 292.60,183.00 291.82,183.56 290.82,183.89 289.60,184.00 289.60,212.80 291.82,213.60 292.60,214.60 293.16,216.00 293.49,217.80">
        <request index="0"  response="00000000000111100000" foes="00000000000111100000" cont="0"/>
        <request index="1"  response="11111100001111100000" foes="11111110001111100000" cont="0"/>
        <request index="2"  response="11111100001111100000" foes="11111110001111100000" cont="0"/>
        <request index="3"  response="11111001101111100000" foes="11111001101111100000" cont="1"/>
        <request index="4"  response="00000000000000000000" foes="00000001100000000000" cont="0"/>
        <request index="5"  response="00000000000000001000" foes="10000011100000001111" cont="0"/>
        <request index="6"  response="00000000000000001000" foes="10000011100000001111" cont="0"/>
        <request index="7"  response="00000000000000001000" foes="10000011100000001111" cont="0"/>
        <request index="8"  response="00000010000000001000" foes="10000011100000001111" cont="0"/>
        <request index="9"  response="01111010000000001000" foes="01111011100000001110" cont="1"/>
        <request index="10" response="01111000000000000000" foes="01111000000000000000" cont="0"/>
        <request index="11" response="11111000001111110000" foes="11111000001111111000" cont="0"/>
        <request index="12" response="11111000001111110000" foes="11111000001111111000" cont="0"/>
        <request index="13" response="11111000001111100110" foes="11111000001111100110" cont="1"/>
        <request index="14" response="00000000000000000000" foes="00000000000000000110" cont="0"/>
        <request index="15" response="00000010000000000000" foes="00000011111000001110" cont="0"/>
        <request index="16" response="00000010000000000000" foes="00000011111000001110" cont="0"/>
        <request index="17" response="00000010000000000000" foes="00000011111000001110" cont="0"/>
        <request index="18" response="00000010000000001000" foes="00000011111000001110" cont="0"/>
        <request index="19" response="00000010000111101000" foes="00000011100111101110" cont="1"/>
    </junction>
    <junction id="II" type="traffic_light" x="720.00" y="200.00" incLanes="IIn_II_0 IIn_II_1 III_II_0 III_II_1 III_II_2 III_II_3 I_II.pocket_0 I_II.pocket_1 I_II.pocket_2 I_II.pocket_3 I_II.pocket_4" intLanes=":II_0_0 :II_1_0 :II_2_0 :II_3_0 :II_3_1 :II_3_2 :II_3_3 :II_7_0 :II_7_1 :II_7_2 :II_7_3 :II_12_0" shape="713.60,216.80 726.40,216.80 726.84,214.58 727.40,213.80 728.18,213.24 729.18,212.91 730.40,212.80 730.40,187.20 725.94,186.96 722.67,186.37 717.33,184.83 714.06,184.24 709.60,184.00 709.60,212.80 711.82,213.24 712.60,213.80 713.16,214.58 713.49,215.58">
        <request index="0"  response="000001111000" foes="000001111000" cont="0"/>
        <request index="1"  response="111111111000" foes="111111111000" cont="0"/>
        <request index="2"  response="000000000000" foes="000000000000" cont="0"/>
        <request index="3"  response="000000000000" foes="100000000011" cont="0"/>
        <request index="4"  response="000000000000" foes="100000000011" cont="0"/>
        <request index="5"  response="000000000000" foes="100000000011" cont="0"/>
        <request index="6"  response="000000000000" foes="100000000011" cont="0"/>
        <request index="7"  response="000000000000" foes="000000000010" cont="0"/>
        <request index="8"  response="000000000000" foes="000000000010" cont="0"/>
        <request index="9"  response="000000000000" foes="000000000010" cont="0"/>
        <request index="10" response="000000000000" foes="000000000010" cont="0"/>
        <request index="11" response="000001111000" foes="000001111010" cont="1"/>
    </junction>
    <junction id="III" type="traffic_light" x="1030.00" y="200.00" incLanes="IIIn_III_0 IIIn_III_1 IV_III.pocket_0 IV_III.pocket_1 IV_III.pocket_2 IV_III.pocket_3 IV_III.pocket_4 IIIs_III_0 IIIs_III_1 II_III.pocket_0 II_III.pocket_1 II_III.pocket_2 II_III.pocket_3 II_III.pocket_4" intLanes=":III_0_0 :III_1_0 :III_1_1 :III_20_0 :III_4_0 :III_5_0 :III_5_1 :III_5_2 :III_5_3 :III_21_0 :III_10_0 :III_11_0 :III_11_1 :III_22_0 :III_14_0 :III_15_0 :III_15_1 :III_15_2 :III_15_3 :III_23_0" shape="1023.60,220.00 1036.40,220.00 1036.84,217.78 1037.40,217.00 1038.18,216.44 1039.18,216.11 1040.40,216.00 1040.40,187.20 1038.18,186.40 1037.40,185.40 1036.84,184.00 1036.51,182.20 1036.40,180.00 1023.60,180.00 1023.16,182.22 1022.60,183.00 1021.82,183.56 1020.82,183.89 1019.60,184.00 1019.60,212.80 1021.82,213.60 1022.60,214.60 1023.16,216.00 1023.49,217.80">
        <request index="0"  response="00000000000111100000" foes="00000000000111100000" cont="0"/>
        <request index="1"  response="11111100001111100000" foes="11111110001111100000" cont="0"/>
        <request index="2"  response="11111100001111100000" foes="11111110001111100000" cont="0"/>
        <request index="3"  response="11111001101111100000" foes="11111001101111100000" cont="1"/>
        <request index="4"  response="00000000000000000000" foes="00000001100000000000" cont="0"/>
        <request index="5"  response="00000000000000001000" foes="10000011100000001111" cont="0"/>
        <request index="6"  response="00000000000000001000" foes="10000011100000001111" cont="0"/>
        <request index="7"  response="00000000000000001000" foes="10000011100000001111" cont="0"/>
        <request index="8"  response="00000010000000001000" foes="10000011100000001111" cont="0"/>
        <request index="9"  response="01111010000000001000" foes="01111011100000001110" cont="1"/>
        <request index="10" response="01111000000000000000" foes="01111000000000000000" cont="0"/>
        <request index="11" response="11111000001111110000" foes="11111000001111111000" cont="0"/>
        <request index="12" response="11111000001111110000" foes="11111000001111111000" cont="0"/>
        <request index="13" response="11111000001111100110" foes="11111000001111100110" cont="1"/>
        <request index="14" response="00000000000000000000" foes="00000000000000000110" cont="0"/>
        <request index="15" response="00000010000000000000" foes="00000011111000001110" cont="0"/>
        <request index="16" response="00000010000000000000" foes="00000011111000001110" cont="0"/>
        <request index="17" response="00000010000000000000" foes="00000011111000001110" cont="0"/>
        <request index="18" response="00000010000000001000" foes="00000011111000001110" cont="0"/>
        <request index="19" response="00000010000111101000" foes="00000011100111101110" cont="1"/>
    </junction>
    <junction id="III_IV.fork" type="priority" x="1440.00" y="200.00" incLanes="III_IV_0 III_IV_1 III_IV_2 III_IV_3" intLanes=":III_IV.fork_0_0 :III_IV.fork_0_1 :III_IV.fork_0_2 :III_IV.fork_0_3 :III_IV.fork_0_4" shape="1444.00,200.00 1444.00,184.00 1440.97,184.83 1439.03,186.37 1437.79,186.96 1436.00,187.20 1436.00,200.00">
        <request index="0" response="00000" foes="00000" cont="0"/>
        <request index="1" response="00000" foes="00000" cont="0"/>
        <request index="2" response="00000" foes="00000" cont="0"/>
        <request index="3" response="00000" foes="00000" cont="0"/>
        <request index="4" response="00000" foes="00000" cont="0"/>
    </junction>
    <junction id="IIIn" type="dead_end" x="1030.00" y="400.00" incLanes="III_IIIn_0 III_IIIn_1" intLanes="" shape="1030.00,400.00 1036.40,400.00 1030.00,400.00"/>
    <junction id="IIIs" type="dead_end" x="1030.00" y="0.00" incLanes="III_IIIs_0 III_IIIs_1" intLanes="" shape="1030.00,0.00 1023.60,0.00 1030.00,0.00"/>
    <junction id="II_I.fork" type="priority" x="370.00" y="200.00" incLanes="II_I_0 II_I_1 II_I_2 II_I_3" intLanes=":II_I.fork_0_0 :II_I.fork_0_1 :II_I.fork_0_2 :II_I.fork_0_3 :II_I.fork_0_4" shape="374.00,212.80 374.00,200.00 366.00,200.00 366.00,216.00 369.03,215.17 370.97,213.63 372.21,213.04">
        <request index="0" response="00000" foes="00000" cont="0"/>
        <request index="1" response="00000" foes="00000" cont="0"/>
        <request index="2" response="00000" foes="00000" cont="0"/>
        <request index="3" response="00000" foes="00000" cont="0"/>
        <request index="4" response="00000" foes="00000" cont="0"/>
    </junction>
    <junction id="II_III.fork" type="priority" x="960.00" y="200.00" incLanes="II_III_0 II_III_1 II_III_2 II_III_3" intLanes=":II_III.fork_0_0 :II_III.fork_0_1 :II_III.fork_0_2 :II_III.fork_0_3 :II_III.fork_0_4" shape="964.00,200.00 964.00,184.00 960.97,184.83 959.03,186.37 957.79,186.96 956.00,187.20 956.00,200.00">
        <request index="0" response="00000" foes="00000" cont="0"/>
        <request index="1" response="00000" foes="00000" cont="0"/>
        <request index="2" response="00000" foes="00000" cont="0"/>
        <request index="3" response="00000" foes="00000" cont="0"/>
        <request index="4" response="00000" foes="00000" cont="0"/>
    </junction>
    <junction id="IIn" type="dead_end" x="720.00" y="400.00" incLanes="II_IIn_0 II_IIn_1" intLanes="" shape="720.00,400.00 726.40,400.00 720.00,400.00"/>
    <junction id="IV" type="traffic_light" x="1510.00" y="200.00" incLanes="IVn_IV_0 IVn_IV_1 V_IV.pocket_0 V_IV.pocket_1 V_IV.pocket_2 V_IV.pocket_3 V_IV.pocket_4 IVs_IV_0 IVs_IV_1 III_IV.pocket_0 III_IV.pocket_1 III_IV.pocket_2 III_IV.pocket_3 III_IV.pocket_4" intLanes=":IV_0_0 :IV_1_0 :IV_1_1 :IV_20_0 :IV_4_0 :IV_5_0 :IV_5_1 :IV_5_2 :IV_5_3 :IV_21_0 :IV_10_0 :IV_11_0 :IV_11_1 :IV_22_0 :IV_14_0 :IV_15_0 :IV_15_1 :IV_15_2 :IV_15_3 :IV_23_0" shape="1503.60,220.00 1516.40,220.00 1516.84,217.78 1517.40,217.00 1518.18,216.44 1519.18,216.11 1520.40,216.00 1520.40,187.20 1518.18,186.40 1517.40,185.40 1516.84,184.00 1516.51,182.20 1516.40,180.00 1503.60,180.00 1503.16,182.22 1502.60,183.00 1501.82,183.56 1500.82,183.89 1499.60,184.00 1499.60,212.80 1501.82,213.60 1502.60,214.60 1503.16,216.00 1503.49,217.80">
        <request index="0"  response="00000000000111100000" foes="00000000000111100000" cont="0"/>
        <request index="1"  response="11111100001111100000" foes="11111110001111100000" cont="0"/>
        <request index="2"  response="11111100001111100000" foes="11111110001111100000" cont="0"/>
        <request index="3"  response="11111001101111100000" foes="11111001101111100000" cont="1"/>
        <request index="4"  response="00000000000000000000" foes="00000001100000000000" cont="0"/>
        <request index="5"  response="00000000000000001000" foes="10000011100000001111" cont="0"/>
        <request index="6"  response="00000000000000001000" foes="10000011100000001111" cont="0"/>
        <request index="7"  response="00000000000000001000" foes="10000011100000001111" cont="0"/>
        <request index="8"  response="00000010000000001000" foes="10000011100000001111" cont="0"/>
        <request index="9"  response="01111010000000001000" foes="01111011100000001110" cont="1"/>
        <request index="10" response="01111000000000000000" foes="01111000000000000000" cont="0"/>
        <request index="11" response="11111000001111110000" foes="11111000001111111000" cont="0"/>
        <request index="12" response="11111000001111110000" foes="11111000001111111000" cont="0"/>
        <request index="13" response="11111000001111100110" foes="11111000001111100110" cont="1"/>
        <request index="14" response="00000000000000000000" foes="00000000000000000110" cont="0"/>
        <request index="15" response="00000010000000000000" foes="00000011111000001110" cont="0"/>
        <request index="16" response="00000010000000000000" foes="00000011111000001110" cont="0"/>
        <request index="17" response="00000010000000000000" foes="00000011111000001110" cont="0"/>
        <request index="18" response="00000010000000001000" foes="00000011111000001110" cont="0"/>
        <request index="19" response="00000010000111101000" foes="00000011100111101110" cont="1"/>
    </junction>
    <junction id="IV_III.fork" type="priority" x="1100.00" y="200.00" incLanes="IV_III_0 IV_III_1 IV_III_2 IV_III_3" intLanes=":IV_III.fork_0_0 :IV_III.fork_0_1 :IV_III.fork_0_2 :IV_III.fork_0_3 :IV_III.fork_0_4" shape="1104.00,212.80 1104.00,200.00 1096.00,200.00 1096.00,216.00 1099.03,215.17 1100.97,213.63 1102.21,213.04">
        <request index="0" response="00000" foes="00000" cont="0"/>
        <request index="1" response="00000" foes="00000" cont="0"/>
        <request index="2" response="00000" foes="00000" cont="0"/>
        <request index="3" response="00000" foes="00000" cont="0"/>
        <request index="4" response="00000" foes="00000" cont="0"/>
    </junction>
    <junction id="IV_V.fork" type="priority" x="1790.00" y="200.00" incLanes="IV_V_0 IV_V_1 IV_V_2 IV_V_3" intLanes=":IV_V.fork_0_0 :IV_V.fork_0_1 :IV_V.fork_0_2 :IV_V.fork_0_3 :IV_V.fork_0_4" shape="1794.00,200.00 1794.00,184.00 1790.97,184.83 1789.03,186.37 1787.79,186.96 1786.00,187.20 1786.00,200.00">
        <request index="0" response="00000" foes="00000" cont="0"/>
        <request index="1" response="00000" foes="00000" cont="0"/>
        <request index="2" response="00000" foes="00000" cont="0"/>
        <request index="3" response="00000" foes="00000" cont="0"/>
        <request index="4" response="00000" foes="00000" cont="0"/>
    </junction>
    <junction id="IVn" type="dead_end" x="1510.00" y="400.00" incLanes="IV_IVn_0 IV_IVn_1" intLanes="" shape="1510.00,400.00 1516.40,400.00 1510.00,400.00"/>
    <junction id="IVs" type="dead_end" x="1510.00" y="0.00" incLanes="IV_IVs_0 IV_IVs_1" intLanes="" shape="1510.00,0.00 1503.60,0.00 1510.00,0.00"/>
    <junction id="I_II.fork" type="priority" x="650.00" y="200.00" incLanes="I_II_0 I_II_1 I_II_2 I_II_3" intLanes=":I_II.fork_0_0 :I_II.fork_0_1 :I_II.fork_0_2 :I_II.fork_0_3 :I_II.fork_0_4" shape="654.00,200.00 654.00,184.00 650.97,184.83 649.03,186.37 647.79,186.96 646.00,187.20 646.00,200.00">
        <request index="0" response="00000" foes="00000" cont="0"/>
        <request index="1" response="00000" foes="00000" cont="0"/>
        <request index="2" response="00000" foes="00000" cont="0"/>
        <request index="3" response="00000" foes="00000" cont="0"/>
        <request index="4" response="00000" foes="00000" cont="0"/>
    </junction>
    <junction id="In" type="dead_end" x="300.00" y="400.00" incLanes="I_In_0 I_In_1" intLanes="" shape="300.00,400.00 306.40,400.00 300.00,400.00"/>
    <junction id="Is" type="dead_end" x="300.00" y="0.00" incLanes="I_Is_0 I_Is_1" intLanes="" shape="300.00,0.00 293.60,0.00 300.00,0.00"/>
    <junction id="V" type="traffic_light" x="1860.00" y="200.00" incLanes="Vn_V_0 Vn_V_1 E_V.pocket_0 E_V.pocket_1 E_V.pocket_2 E_V.pocket_3 E_V.pocket_4 Vs_V_0 Vs_V_1 IV_V.pocket_0 IV_V.pocket_1 IV_V.pocket_2 IV_V.pocket_3 IV_V.pocket_4" intLanes=":V_0_0 :V_1_0 :V_1_1 :V_20_0 :V_4_0 :V_5_0 :V_5_1 :V_5_2 :V_5_3 :V_21_0 :V_10_0 :V_11_0 :V_11_1 :V_22_0 :V_14_0 :V_15_0 :V_15_1 :V_15_2 :V_15_3 :V_23_0" shape="1853.60,220.00 1866.40,220.00 1866.84,217.78 1867.40,217.00 1868.18,216.44 1869.18,216.11 1870.40,216.00 1870.40,187.20 1868.18,186.40 1867.40,185.40 1866.84,184.00 1866.51,182.20 1866.40,180.00 1853.60,180.00 1853.16,182.22 1852.60,183.00 1851.82,183.56 1850.82,183.89 1849.60,184.00 1849.60,212.80 1851.82,213.60 1852.60,214.60 1853.16,216.00 1853.49,217.80">
        <request index="0"  response="00000000000111100000" foes="00000000000111100000" cont="0"/>
        <request index="1"  response="11111100001111100000" foes="11111110001111100000" cont="0"/>
        <request index="2"  response="11111100001111100000" foes="11111110001111100000" cont="0"/>
        <request index="3"  response="11111001101111100000" foes="11111001101111100000" cont="1"/>
        <request index="4"  response="00000000000000000000" foes="00000001100000000000" cont="0"/>
        <request index="5"  response="00000000000000001000" foes="10000011100000001111" cont="0"/>
        <request index="6"  response="00000000000000001000" foes="10000011100000001111" cont="0"/>
        <request index="7"  response="00000000000000001000" foes="10000011100000001111" cont="0"/>
        <request index="8"  response="00000010000000001000" foes="10000011100000001111" cont="0"/>
        <request index="9"  response="01111010000000001000" foes="01111011100000001110" cont="1"/>
        <request index="10" response="01111000000000000000" foes="01111000000000000000" cont="0"/>
        <request index="11" response="11111000001111110000" foes="11111000001111111000" cont="0"/>
        <request index="12" response="11111000001111110000" foes="11111000001111111000" cont="0"/>
        <request index="13" response="11111000001111100110" foes="11111000001111100110" cont="1"/>
        <request index="14" response="00000000000000000000" foes="00000000000000000110" cont="0"/>
        <request index="15" response="00000010000000000000" foes="00000011111000001110" cont="0"/>
        <request index="16" response="00000010000000000000" foes="00000011111000001110" cont="0"/>
        <request index="17" response="00000010000000000000" foes="00000011111000001110" cont="0"/>
        <request index="18" response="00000010000000001000" foes="00000011111000001110" cont="0"/>
        <request index="19" response="00000010000111101000" foes="00000011100111101110" cont="1"/>
    </junction>
    <junction id="V_IV.fork" type="priority" x="1580.00" y="200.00" incLanes="V_IV_0 V_IV_1 V_IV_2 V_IV_3" intLanes=":V_IV.fork_0_0 :V_IV.fork_0_1 :V_IV.fork_0_2 :V_IV.fork_0_3 :V_IV.fork_0_4" shape="1584.00,212.80 1584.00,200.00 1576.00,200.00 1576.00,216.00 1579.03,215.17 1580.97,213.63 1582.21,213.04">
        <request index="0" response="00000" foes="00000" cont="0"/>
        <request index="1" response="00000" foes="00000" cont="0"/>
        <request index="2" response="00000" foes="00000" cont="0"/>
        <request index="3" response="00000" foes="00000" cont="0"/>
        <request index="4" response="00000" foes="00000" cont="0"/>
    </junction>
    <junction id="Vn" type="dead_end" x="1860.00" y="400.00" incLanes="V_Vn_0 V_Vn_1" intLanes="" shape="1860.00,400.00 1866.40,400.00 1860.00,400.00"/>
    <junction id="Vs" type="dead_end" x="1860.00" y="0.00" incLanes="V_Vs_0 V_Vs_1" intLanes="" shape="1860.00,0.00 1853.60,0.00 1860.00,0.00"/>
    <junction id="W" type="dead_end" x="0.00" y="200.00" incLanes="I_W_0 I_W_1 I_W_2 I_W_3" intLanes="" shape="0.00,200.00 0.00,212.80 0.00,200.00"/>
    <junction id="W_I.fork" type="priority" x="230.00" y="200.00" incLanes="W_I_0 W_I_1 W_I_2 W_I_3" intLanes=":W_I.fork_0_0 :W_I.fork_0_1 :W_I.fork_0_2 :W_I.fork_0_3 :W_I.fork_0_4" shape="234.00,200.00 234.00,184.00 230.97,184.83 229.03,186.37 227.79,186.96 226.00,187.20 226.00,200.00">
        <request index="0" response="00000" foes="00000" cont="0"/>
        <request index="1" response="00000" foes="00000" cont="0"/>
        <request index="2" response="00000" foes="00000" cont="0"/>
        <request index="3" response="00000" foes="00000" cont="0"/>
        <request index="4" response="00000" foes="00000" cont="0"/>
    </junction>

    <junction id=":I_20_0" type="internal" x="299.10" y="211.14" incLanes=":I_3_0 Is_I_0 Is_I_1" intLanes=":I_5_0 :I_5_1 :I_5_2 :I_5_3 :I_9_0 :I_10_0 :I_11_0 :I_11_1 :I_15_0 :I_15_1 :I_15_2 :I_15_3 :I_19_0"/>
    <junction id=":I_21_0" type="internal" x="306.41" y="200.57" incLanes=":I_9_0 W_I.pocket_0 W_I.pocket_1 W_I.pocket_2 W_I.pocket_3" intLanes=":I_1_0 :I_1_1 :I_3_0 :I_11_0 :I_11_1 :I_13_0 :I_14_0 :I_15_0 :I_15_1 :I_15_2 :I_15_3"/>
    <junction id=":I_22_0" type="internal" x="300.90" y="188.86" incLanes=":I_13_0 In_I_0 In_I_1" intLanes=":I_0_0 :I_1_0 :I_1_1 :I_5_0 :I_5_1 :I_5_2 :I_5_3 :I_9_0 :I_15_0 :I_15_1 :I_15_2 :I_15_3 :I_19_0"/>
    <junction id=":I_23_0" type="internal" x="293.59" y="199.43" incLanes=":I_19_0 II_I.pocket_0 II_I.pocket_1 II_I.pocket_2 II_I.pocket_3" intLanes=":I_1_0 :I_1_1 :I_3_0 :I_4_0 :I_5_0 :I_5_1 :I_5_2 :I_5_3 :I_11_0 :I_11_1 :I_13_0"/>
    <junction id=":II_12_0" type="internal" x="712.89" y="199.12" incLanes=":II_11_0 III_II_0 III_II_1 III_II_2 III_II_3" intLanes=":II_1_0 :II_3_0 :II_3_1 :II_3_2 :II_3_3"/>
    <junction id=":III_20_0" type="internal" x="1029.10" y="211.14" incLanes=":III_3_0 IIIs_III_0 IIIs_III_1" intLanes=":III_5_0 :III_5_1 :III_5_2 :III_5_3 :III_9_0 :III_10_0 :III_11_0 :III_11_1 :III_15_0 :III_15_1 :III_15_2 :III_15_3 :III_19_0"/>
    <junction id=":III_21_0" type="internal" x="1036.41" y="200.57" incLanes=":III_9_0 II_III.pocket_0 II_III.pocket_1 II_III.pocket_2 II_III.pocket_3" intLanes=":III_1_0 :III_1_1 :III_3_0 :III_11_0 :III_11_1 :III_13_0 :III_14_0 :III_15_0 :III_15_1 :III_15_2 :III_15_3"/>
    <junction id=":III_22_0" type="internal" x="1030.90" y="188.86" incLanes=":III_13_0 IIIn_III_0 IIIn_III_1" intLanes=":III_0_0 :III_1_0 :III_1_1 :III_5_0 :III_5_1 :III_5_2 :III_5_3 :III_9_0 :III_15_0 :III_15_1 :III_15_2 :III_15_3 :III_19_0"/>
    <junction id=":III_23_0" type="internal" x="1023.59" y="199.43" incLanes=":III_19_0 IV_III.pocket_0 IV_III.pocket_1 IV_III.pocket_2 IV_III.pocket_3" intLanes=":III_1_0 :III_1_1 :III_3_0 :III_4_0 :III_5_0 :III_5_1 :III_5_2 :III_5_3 :III_11_0 :III_11_1 :III_13_0"/>
    <junction id=":IV_20_0" type="internal" x="1509.10" y="211.14" incLanes=":IV_3_0 IVs_IV_0 IVs_IV_1" intLanes=":IV_5_0 :IV_5_1 :IV_5_2 :IV_5_3 :IV_9_0 :IV_10_0 :IV_11_0 :IV_11_1 :IV_15_0 :IV_15_1 :IV_15_2 :IV_15_3 :IV_19_0"/>
    <junction id=":IV_21_0" type="internal" x="1516.41" y="200.57" incLanes=":IV_9_0 III_IV.pocket_0 III_IV.pocket_1 III_IV.pocket_2 III_IV.pocket_3" intLanes=":IV_1_0 :IV_1_1 :IV_3_0 :IV_11_0 :IV_11_1 :IV_13_0 :IV_14_0 :IV_15_0 :IV_15_1 :IV_15_2 :IV_15_3"/>
    <junction id=":IV_22_0" type="internal" x="1510.90" y="188.86" incLanes=":IV_13_0 IVn_IV_0 IVn_IV_1" intLanes=":IV_0_0 :IV_1_0 :IV_1_1 :IV_5_0 :IV_5_1 :IV_5_2 :IV_5_3 :IV_9_0 :IV_15_0 :IV_15_1 :IV_15_2 :IV_15_3 :IV_19_0"/>
    <junction id=":IV_23_0" type="internal" x="1503.59" y="199.43" incLanes=":IV_19_0 V_IV.pocket_0 V_IV.pocket_1 V_IV.pocket_2 V_IV.pocket_3" intLanes=":IV_1_0 :IV_1_1 :IV_3_0 :IV_4_0 :IV_5_0 :IV_5_1 :IV_5_2 :IV_5_3 :IV_11_0 :IV_11_1 :IV_13_0"/>
    <junction id=":V_20_0" type="internal" x="1859.10" y="211.14" incLanes=":V_3_0 Vs_V_0 Vs_V_1" intLanes=":V_5_0 :V_5_1 :V_5_2 :V_5_3 :V_9_0 :V_10_0 :V_11_0 :V_11_1 :V_15_0 :V_15_1 :V_15_2 :V_15_3 :V_19_0"/>
    <junction id=":V_21_0" type="internal" x="1866.41" y="200.57" incLanes=":V_9_0 IV_V.pocket_0 IV_V.pocket_1 IV_V.pocket_2 IV_V.pocket_3" intLanes=":V_1_0 :V_1_1 :V_3_0 :V_11_0 :V_11_1 :V_13_0 :V_14_0 :V_15_0 :V_15_1 :V_15_2 :V_15_3"/>
    <junction id=":V_22_0" type="internal" x="1860.90" y="188.86" incLanes=":V_13_0 Vn_V_0 Vn_V_1" intLanes=":V_0_0 :V_1_0 :V_1_1 :V_5_0 :V_5_1 :V_5_2 :V_5_3 :V_9_0 :V_15_0 :V_15_1 :V_15_2 :V_15_3 :V_19_0"/>
    <junction id=":V_23_0" type="internal" x="1853.59" y="199.43" incLanes=":V_19_0 E_V.pocket_0 E_V.pocket_1 E_V.pocket_2 E_V.pocket_3" intLanes=":V_1_0 :V_1_1 :V_3_0 :V_4_0 :V_5_0 :V_5_1 :V_5_2 :V_5_3 :V_11_0 :V_11_1 :V_13_0"/>

    <connection from="E_V" to="E_V.pocket" fromLane="0" toLane="0" via=":E_V.fork_0_0" dir="s" state="M"/>
    <connection from="E_V" to="E_V.pocket" fromLane="1" toLane="1" via=":E_V.fork_0_1" dir="s" state="M"/>
    <connection from="E_V" to="E_V.pocket" fromLane="2" toLane="2" via=":E_V.fork_0_2" dir="s" state="M"/>
    <connection from="E_V" to="E_V.pocket" fromLane="3" toLane="3" via=":E_V.fork_0_3" dir="s" state="M"/>
    <connection from="E_V" to="E_V.pocket" fromLane="3" toLane="4" via=":E_V.fork_0_4" dir="s" state="M"/>
    <connection from="E_V.pocket" to="V_Vn" fromLane="0" toLane="0" via=":V_4_0" tl="V" linkIndex="6" dir="r" state="O"/>
    <connection from="E_V.pocket" to="V_IV" fromLane="0" toLane="0" via=":V_5_0" tl="V" linkIndex="7" dir="s" state="O"/>
    <connection from="E_V.pocket" to="V_IV" fromLane="1" toLane="1" via=":V_5_1" tl="V" linkIndex="8" dir="s" state="O"/>
    <connection from="E_V.pocket" to="V_IV" fromLane="2" toLane="2" via=":V_5_2" tl="V" linkIndex="9" dir="s" state="O"/>
    <connection from="E_V.pocket" to="V_IV" fromLane="3" toLane="3" via=":V_5_3" tl="V" linkIndex="10" dir="s" state="O"/>
    <connection from="E_V.pocket" to="V_Vs" fromLane="4" toLane="1" via=":V_9_0" tl="V" linkIndex="11" dir="l" state="o"/>
    <connection from="III_II" to="II_IIn" fromLane="0" toLane="0" via=":II_2_0" tl="II" linkIndex="5" dir="r" state="O"/>
    <connection from="III_II" to="II_I" fromLane="0" toLane="0" via=":II_3_0" tl="II" linkIndex="6" dir="s" state="O"/>
    <connection from="III_II" to="II_I" fromLane="1" toLane="1" via=":II_3_1" tl="II" linkIndex="7" dir="s" state="O"/>
    <connection from="III_II" to="II_I" fromLane="2" toLane="2" via=":II_3_2" tl="II" linkIndex="8" dir="s" state="O"/>
    <connection from="III_II" to="II_I" fromLane="3" toLane="3" via=":II_3_3" tl="II" linkIndex="9" dir="s" state="O"/>
    <connection from="III_IV" to="III_IV.pocket" fromLane="0" toLane="0" via=":III_IV.fork_0_0" dir="s" state="M"/>
    <connection from="III_IV" to="III_IV.pocket" fromLane="1" toLane="1" via=":III_IV.fork_0_1" dir="s" state="M"/>
    <connection from="III_IV" to="III_IV.pocket" fromLane="2" toLane="2" via=":III_IV.fork_0_2" dir="s" state="M"/>
    <connection from="III_IV" to="III_IV.pocket" fromLane="3" toLane="3" via=":III_IV.fork_0_3" dir="s" state="M"/>
    <connection from="III_IV" to="III_IV.pocket" fromLane="3" toLane="4" via=":III_IV.fork_0_4" dir="s" state="M"/>
    <connection from="III_IV.pocket" to="IV_IVs" fromLane="0" toLane="0" via=":IV_14_0" tl="IV" linkIndex="0" dir="r" state="O"/>
    <connection from="III_IV.pocket" to="IV_V" fromLane="0" toLane="0" via=":IV_15_0" tl="IV" linkIndex="1" dir="s" state="O"/>
    <connection from="III_IV.pocket" to="IV_V" fromLane="1" toLane="1" via=":IV_15_1" tl="IV" linkIndex="2" dir="s" state="O"/>
    <connection from="III_IV.pocket" to="IV_V" fromLane="2" toLane="2" via=":IV_15_2" tl="IV" linkIndex="3" dir="s" state="O"/>
    <connection from="III_IV.pocket" to="IV_V" fromLane="3" toLane="3" via=":IV_15_3" tl="IV" linkIndex="4" dir="s" state="O"/>
    <connection from="III_IV.pocket" to="IV_IVn" fromLane="4" toLane="1" via=":IV_19_0" tl="IV" linkIndex="5" dir="l" state="o"/>
    <connection from="IIIn_III" to="III_II" fromLane="0" toLane="0" via=":III_0_0" tl="III" linkIndex="12" dir="r" state="o"/>
    <connection from="IIIn_III" to="III_IIIs" fromLane="0" toLane="0" via=":III_1_0" tl="III" linkIndex="13" dir="s" state="o"/>
    <connection from="IIIn_III" to="III_IIIs" fromLane="1" toLane="1" via=":III_1_1" tl="III" linkIndex="14" dir="s" state="o"/>
    <connection from="IIIn_III" to="III_IV" fromLane="1" toLane="3" via=":III_3_0" tl="III" linkIndex="15" dir="l" state="o"/>
    <connection from="IIIs_III" to="III_IV" fromLane="0" toLane="0" via=":III_10_0" tl="III" linkIndex="16" dir="r" state="o"/>
    <connection from="IIIs_III" to="III_IIIn" fromLane="0" toLane="0" via=":III_11_0" tl="III" linkIndex="17" dir="s" state="o"/>
    <connection from="IIIs_III" to="III_IIIn" fromLane="1" toLane="1" via=":III_11_1" tl="III" linkIndex="18" dir="s" state="o"/>
    <connection from="IIIs_III" to="III_II" fromLane="1" toLane="3" via=":III_13_0" tl="III" linkIndex="19" dir="l" state="o"/>
    <connection from="II_I" to="II_I.pocket" fromLane="0" toLane="0" via=":II_I.fork_0_0" dir="s" state="M"/>
    <connection from="II_I" to="II_I.pocket" fromLane="1" toLane="1" via=":II_I.fork_0_1" dir="s" state="M"/>
    <connection from="II_I" to="II_I.pocket" fromLane="2" toLane="2" via=":II_I.fork_0_2" dir="s" state="M"/>
    <connection from="II_I" to="II_I.pocket" fromLane="3" toLane="3" via=":II_I.fork_0_3" dir="s" state="M"/>
    <connection from="II_I" to="II_I.pocket" fromLane="3" toLane="4" via=":II_I.fork_0_4" dir="s" state="M"/>
    <connection from="II_I.pocket" to="I_In" fromLane="0" toLane="0" via=":I_4_0" tl="I" linkIndex="6" dir="r" state="O"/>
    <connection from="II_I.pocket" to="I_W" fromLane="0" toLane="0" via=":I_5_0" tl="I" linkIndex="7" dir="s" state="O"/>
    <connection from="II_I.pocket" to="I_W" fromLane="1" toLane="1" via=":I_5_1" tl="I" linkIndex="8" dir="s" state="O"/>
    <connection from="II_I.pocket" to="I_W" fromLane="2" toLane="2" via=":I_5_2" tl="I" linkIndex="9" dir="s" state="O"/>
    <connection from="II_I.pocket" to="I_W" fromLane="3" toLane="3" via=":I_5_3" tl="I" linkIndex="10" dir="s" state="O"/>
    <connection from="II_I.pocket" to="I_Is" fromLane="4" toLane="1" via=":I_9_0" tl="I" linkIndex="11" dir="l" state="o"/>
    <connection from="II_III" to="II_III.pocket" fromLane="0" toLane="0" via=":II_III.fork_0_0" dir="s" state="M"/>
    <connection from="II_III" to="II_III.pocket" fromLane="1" toLane="1" via=":II_III.fork_0_1" dir="s" state="M"/>
    <connection from="II_III" to="II_III.pocket" fromLane="2" toLane="2" via=":II_III.fork_0_2" dir="s" state="M"/>
    <connection from="II_III" to="II_III.pocket" fromLane="3" toLane="3" via=":II_III.fork_0_3" dir="s" state="M"/>
    <connection from="II_III" to="II_III.pocket" fromLane="3" toLane="4" via=":II_III.fork_0_4" dir="s" state="M"/>
    <connection from="II_III.pocket" to="III_IIIs" fromLane="0" toLane="0" via=":III_14_0" tl="III" linkIndex="0" dir="r" state="O"/>
    <connection from="II_III.pocket" to="III_IV" fromLane="0" toLane="0" via=":III_15_0" tl="III" linkIndex="1" dir="s" state="O"/>
    <connection from="II_III.pocket" to="III_IV" fromLane="1" toLane="1" via=":III_15_1" tl="III" linkIndex="2" dir="s" state="O"/>
    <connection from="II_III.pocket" to="III_IV" fromLane="2" toLane="2" via=":III_15_2" tl="III" linkIndex="3" dir="s" state="O"/>
    <connection from="II_III.pocket" to="III_IV" fromLane="3" toLane="3" via=":III_15_3" tl="III" linkIndex="4" dir="s" state="O"/>
    <connection from="II_III.pocket" to="III_IIIn" fromLane="4" toLane="1" via=":III_19_0" tl="III" linkIndex="5" dir="l" state="o"/>
    <connection from="IIn_II" to="II_I" fromLane="0" toLane="0" via=":II_0_0" tl="II" linkIndex="10" dir="r" state="o"/>
    <connection from="IIn_II" to="II_III" fromLane="1" toLane="3" via=":II_1_0" tl="II" linkIndex="11" dir="l" state="o"/>
    <connection from="IV_III" to="IV_III.pocket" fromLane="0" toLane="0" via=":IV_III.fork_0_0" dir="s" state="M"/>
    <connection from="IV_III" to="IV_III.pocket" fromLane="1" toLane="1" via=":IV_III.fork_0_1" dir="s" state="M"/>
    <connection from="IV_III" to="IV_III.pocket" fromLane="2" toLane="2" via=":IV_III.fork_0_2" dir="s" state="M"/>
    <connection from="IV_III" to="IV_III.pocket" fromLane="3" toLane="3" via=":IV_III.fork_0_3" dir="s" state="M"/>
    <connection from="IV_III" to="IV_III.pocket" fromLane="3" toLane="4" via=":IV_III.fork_0_4" dir="s" state="M"/>
    <connection from="IV_III.pocket" to="III_IIIn" fromLane="0" toLane="0" via=":III_4_0" tl="III" linkIndex="6" dir="r" state="O"/>
    <connection from="IV_III.pocket" to="III_II" fromLane="0" toLane="0" via=":III_5_0" tl="III" linkIndex="7" dir="s" state="O"/>
    <connection from="IV_III.pocket" to="III_II" fromLane="1" toLane="1" via=":III_5_1" tl="III" linkIndex="8" dir="s" state="O"/>
    <connection from="IV_III.pocket" to="III_II" fromLane="2" toLane="2" via=":III_5_2" tl="III" linkIndex="9" dir="s" state="O"/>
    <connection from="IV_III.pocket" to="III_II" fromLane="3" toLane="3" via=":III_5_3" tl="III" linkIndex="10" dir="s" state="O"/>
    <connection from="IV_III.pocket" to="III_IIIs" fromLane="4" toLane="1" via=":III_9_0" tl="III" linkIndex="11" dir="l" state="o"/>
    <connection from="IV_V" to="IV_V.pocket" fromLane="0" toLane="0" via=":IV_V.fork_0_0" dir="s" state="M"/>
    <connection from="IV_V" to="IV_V.pocket" fromLane="1" toLane="1" via=":IV_V.fork_0_1" dir="s" state="M"/>
    <connection from="IV_V" to="IV_V.pocket" fromLane="2" toLane="2" via=":IV_V.fork_0_2" dir="s" state="M"/>
    <connection from="IV_V" to="IV_V.pocket" fromLane="3" toLane="3" via=":IV_V.fork_0_3" dir="s" state="M"/>
    <connection from="IV_V" to="IV_V.pocket" fromLane="3" toLane="4" via=":IV_V.fork_0_4" dir="s" state="M"/>
    <connection from="IV_V.pocket" to="V_Vs" fromLane="0" toLane="0" via=":V_14_0" tl="V" linkIndex="0" dir="r" state="O"/>
    <connection from="IV_V.pocket" to="V_E" fromLane="0" toLane="0" via=":V_15_0" tl="V" linkIndex="1" dir="s" state="O"/>
    <connection from="IV_V.pocket" to="V_E" fromLane="1" toLane="1" via=":V_15_1" tl="V" linkIndex="2" dir="s" state="O"/>
    <connection from="IV_V.pocket" to="V_E" fromLane="2" toLane="2" via=":V_15_2" tl="V" linkIndex="3" dir="s" state="O"/>
    <connection from="IV_V.pocket" to="V_E" fromLane="3" toLane="3" via=":V_15_3" tl="V" linkIndex="4" dir="s" state="O"/>
    <connection from="IV_V.pocket" to="V_Vn" fromLane="4" toLane="1" via=":V_19_0" tl="V" linkIndex="5" dir="l" state="o"/>
    <connection from="IVn_IV" to="IV_III" fromLane="0" toLane="0" via=":IV_0_0" tl="IV" linkIndex="12" dir="r" state="o"/>
    <connection from="IVn_IV" to="IV_IVs" fromLane="0" toLane="0" via=":IV_1_0" tl="IV" linkIndex="13" dir="s" state="o"/>
    <connection from="IVn_IV" to="IV_IVs" fromLane="1" toLane="1" via=":IV_1_1" tl="IV" linkIndex="14" dir="s" state="o"/>
    <connection from="IVn_IV" to="IV_V" fromLane="1" toLane="3" via=":IV_3_0" tl="IV" linkIndex="15" dir="l" state="o"/>
    <connection from="IVs_IV" to="IV_V" fromLane="0" toLane="0" via=":IV_10_0" tl="IV" linkIndex="16" dir="r" state="o"/>
    <connection from="IVs_IV" to="IV_IVn" fromLane="0" toLane="0" via=":IV_11_0" tl="IV" linkIndex="17" dir="s" state="o"/>
    <connection from="IVs_IV" to="IV_IVn" fromLane="1" toLane="1" via=":IV_11_1" tl="IV" linkIndex="18" dir="s" state="o"/>
    <connection from="IVs_IV" to="IV_III" fromLane="1" toLane="3" via=":IV_13_0" tl="IV" linkIndex="19" dir="l" state="o"/>
    <connection from="I_II" to="I_II.pocket" fromLane="0" toLane="0" via=":I_II.fork_0_0" dir="s" state="M"/>
    <connection from="I_II" to="I_II.pocket" fromLane="1" toLane="1" via=":I_II.fork_0_1" dir="s" state="M"/>
    <connection from="I_II" to="I_II.pocket" fromLane="2" toLane="2" via=":I_II.fork_0_2" dir="s" state="M"/>
    <connection from="I_II" to="I_II.pocket" fromLane="3" toLane="3" via=":I_II.fork_0_3" dir="s" state="M"/>
    <connection from="I_II" to="I_II.pocket" fromLane="3" toLane="4" via=":I_II.fork_0_4" dir="s" state="M"/>
    <connection from="I_II.pocket" to="II_III" fromLane="0" toLane="0" via=":II_7_0" tl="II" linkIndex="0" dir="s" state="O"/>
    <connection from="I_II.pocket" to="II_III" fromLane="1" toLane="1" via=":II_7_1" tl="II" linkIndex="1" dir="s" state="O"/>
    <connection from="I_II.pocket" to="II_III" fromLane="2" toLane="2" via=":II_7_2" tl="II" linkIndex="2" dir="s" state="O"/>
    <connection from="I_II.pocket" to="II_III" fromLane="3" toLane="3" via=":II_7_3" tl="II" linkIndex="3" dir="s" state="O"/>
    <connection from="I_II.pocket" to="II_IIn" fromLane="4" toLane="1" via=":II_11_0" tl="II" linkIndex="4" dir="l" state="o"/>
    <connection from="In_I" to="I_W" fromLane="0" toLane="0" via=":I_0_0" tl="I" linkIndex="12" dir="r" state="o"/>
    <connection from="In_I" to="I_Is" fromLane="0" toLane="0" via=":I_1_0" tl="I" linkIndex="13" dir="s" state="o"/>
    <connection from="In_I" to="I_Is" fromLane="1" toLane="1" via=":I_1_1" tl="I" linkIndex="14" dir="s" state="o"/>
    <connection from="In_I" to="I_II" fromLane="1" toLane="3" via=":I_3_0" tl="I" linkIndex="15" dir="l" state="o"/>
    <connection from="Is_I" to="I_II" fromLane="0" toLane="0" via=":I_10_0" tl="I" linkIndex="16" dir="r" state="o"/>
    <connection from="Is_I" to="I_In" fromLane="0" toLane="0" via=":I_11_0" tl="I" linkIndex="17" dir="s" state="o"/>
    <connection from="Is_I" to="I_In" fromLane="1" toLane="1" via=":I_11_1" tl="I" linkIndex="18" dir="s" state="o"/>
    <connection from="Is_I" to="I_W" fromLane="1" toLane="3" via=":I_13_0" tl="I" linkIndex="19" dir="l" state="o"/>
    <connection from="V_IV" to="V_IV.pocket" fromLane="0" toLane="0" via=":V_IV.fork_0_0" dir="s" state="M"/>
    <connection from="V_IV" to="V_IV.pocket" fromLane="1" toLane="1" via=":V_IV.fork_0_1" dir="s" state="M"/>
    <connection from="V_IV" to="V_IV.pocket" fromLane="2" toLane="2" via=":V_IV.fork_0_2" dir="s" state="M"/>
    <connection from="V_IV" to="V_IV.pocket" fromLane="3" toLane="3" via=":V_IV.fork_0_3" dir="s" state="M"/>
    <connection from="V_IV" to="V_IV.pocket" fromLane="3" toLane="4" via=":V_IV.fork_0_4" dir="s" state="M"/>
    <connection from="V_IV.pocket" to="IV_IVn" fromLane="0" toLane="0" via=":IV_4_0" tl="IV" linkIndex="6" dir="r" state="O"/>
    <connection from="V_IV.pocket" to="IV_III" fromLane="0" toLane="0" via=":IV_5_0" tl="IV" linkIndex="7" dir="s" state="O"/>
    <connection from="V_IV.pocket" to="IV_III" fromLane="1" toLane="1" via=":IV_5_1" tl="IV" linkIndex="8" dir="s" state="O"/>
    <connection from="V_IV.pocket" to="IV_III" fromLane="2" toLane="2" via=":IV_5_2" tl="IV" linkIndex="9" dir="s" state="O"/>
    <connection from="V_IV.pocket" to="IV_III" fromLane="3" toLane="3" via=":IV_5_3" tl="IV" linkIndex="10" dir="s" state="O"/>
    <connection from="V_IV.pocket" to="IV_IVs" fromLane="4" toLane="1" via=":IV_9_0" tl="IV" linkIndex="11" dir="l" state="o"/>
    <connection from="Vn_V" to="V_IV" fromLane="0" toLane="0" via=":V_0_0" tl="V" linkIndex="12" dir="r" state="o"/>
    <connection from="Vn_V" to="V_Vs" fromLane="0" toLane="0" via=":V_1_0" tl="V" linkIndex="13" dir="s" state="o"/>
    <connection from="Vn_V" to="V_Vs" fromLane="1" toLane="1" via=":V_1_1" tl="V" linkIndex="14" dir="s" state="o"/>
    <connection from="Vn_V" to="V_E" fromLane="1" toLane="3" via=":V_3_0" tl="V" linkIndex="15" dir="l" state="o"/>
    <connection from="Vs_V" to="V_E" fromLane="0" toLane="0" via=":V_10_0" tl="V" linkIndex="16" dir="r" state="o"/>
    <connection from="Vs_V" to="V_Vn" fromLane="0" toLane="0" via=":V_11_0" tl="V" linkIndex="17" dir="s" state="o"/>
    <connection from="Vs_V" to="V_Vn" fromLane="1" toLane="1" via=":V_11_1" tl="V" linkIndex="18" dir="s" state="o"/>
    <connection from="Vs_V" to="V_IV" fromLane="1" toLane="3" via=":V_13_0" tl="V" linkIndex="19" dir="l" state="o"/>
    <connection from="W_I" to="W_I.pocket" fromLane="0" toLane="0" via=":W_I.fork_0_0" dir="s" state="M"/>
    <connection from="W_I" to="W_I.pocket" fromLane="1" toLane="1" via=":W_I.fork_0_1" dir="s" state="M"/>
    <connection from="W_I" to="W_I.pocket" fromLane="2" toLane="2" via=":W_I.fork_0_2" dir="s" state="M"/>
    <connection from="W_I" to="W_I.pocket" fromLane="3" toLane="3" via=":W_I.fork_0_3" dir="s" state="M"/>
    <connection from="W_I" to="W_I.pocket" fromLane="3" toLane="4" via=":W_I.fork_0_4" dir="s" state="M"/>
    <connection from="W_I.pocket" to="I_Is" fromLane="0" toLane="0" via=":I_14_0" tl="I" linkIndex="0" dir="r" state="O"/>
    <connection from="W_I.pocket" to="I_II" fromLane="0" toLane="0" via=":I_15_0" tl="I" linkIndex="1" dir="s" state="O"/>
    <connection from="W_I.pocket" to="I_II" fromLane="1" toLane="1" via=":I_15_1" tl="I" linkIndex="2" dir="s" state="O"/>
    <connection from="W_I.pocket" to="I_II" fromLane="2" toLane="2" via=":I_15_2" tl="I" linkIndex="3" dir="s" state="O"/>
    <connection from="W_I.pocket" to="I_II" fromLane="3" toLane="3" via=":I_15_3" tl="I" linkIndex="4" dir="s" state="O"/>
    <connection from="W_I.pocket" to="I_In" fromLane="4" toLane="1" via=":I_19_0" tl="I" linkIndex="5" dir="l" state="o"/>

    <connection from=":E_V.fork_0" to="E_V.pocket" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":E_V.fork_0" to="E_V.pocket" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":E_V.fork_0" to="E_V.pocket" fromLane="2" toLane="2" dir="s" state="M"/>
    <connection from=":E_V.fork_0" to="E_V.pocket" fromLane="3" toLane="3" dir="s" state="M"/>
    <connection from=":E_V.fork_0" to="E_V.pocket" fromLane="4" toLane="4" dir="s" state="M"/>
    <connection from=":I_0" to="I_W" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":I_1" to="I_Is" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":I_1" to="I_Is" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":I_3" to="I_II" fromLane="0" toLane="3" via=":I_20_0" dir="l" state="m"/>
    <connection from=":I_20" to="I_II" fromLane="0" toLane="3" dir="l" state="M"/>
    <connection from=":I_4" to="I_In" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":I_5" to="I_W" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":I_5" to="I_W" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":I_5" to="I_W" fromLane="2" toLane="2" dir="s" state="M"/>
    <connection from=":I_5" to="I_W" fromLane="3" toLane="3" dir="s" state="M"/>
    <connection from=":I_9" to="I_Is" fromLane="0" toLane="1" via=":I_21_0" dir="l" state="m"/>
    <connection from=":I_21" to="I_Is" fromLane="0" toLane="1" dir="l" state="M"/>
    <connection from=":I_10" to="I_II" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":I_11" to="I_In" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":I_11" to="I_In" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":I_13" to="I_W" fromLane="0" toLane="3" via=":I_22_0" dir="l" state="m"/>
    <connection from=":I_22" to="I_W" fromLane="0" toLane="3" dir="l" state="M"/>
    <connection from=":I_14" to="I_Is" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":I_15" to="I_II" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":I_15" to="I_II" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":I_15" to="I_II" fromLane="2" toLane="2" dir="s" state="M"/>
    <connection from=":I_15" to="I_II" fromLane="3" toLane="3" dir="s" state="M"/>
    <connection from=":I_19" to="I_In" fromLane="0" toLane="1" via=":I_23_0" dir="l" state="m"/>
    <connection from=":I_23" to="I_In" fromLane="0" toLane="1" dir="l" state="M"/>
    <connection from=":II_0" to="II_I" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":II_1" to="II_III" fromLane="0" toLane="3" dir="l" state="M"/>
    <connection from=":II_2" to="II_IIn" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":II_3" to="II_I" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":II_3" to="II_I" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":II_3" to="II_I" fromLane="2" toLane="2" dir="s" state="M"/>
    <connection from=":II_3" to="II_I" fromLane="3" toLane="3" dir="s" state="M"/>
    <connection from=":II_7" to="II_III" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":II_7" to="II_III" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":II_7" to="II_III" fromLane="2" toLane="2" dir="s" state="M"/>
    <connection from=":II_7" to="II_III" fromLane="3" toLane="3" dir="s" state="M"/>
    <connection from=":II_11" to="II_IIn" fromLane="0" toLane="1" via=":II_12_0" dir="l" state="m"/>
    <connection from=":II_12" to="II_IIn" fromLane="0" toLane="1" dir="l" state="M"/>
    <connection from=":III_0" to="III_II" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":III_1" to="III_IIIs" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":III_1" to="III_IIIs" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":III_3" to="III_IV" fromLane="0" toLane="3" via=":III_20_0" dir="l" state="m"/>
    <connection from=":III_20" to="III_IV" fromLane="0" toLane="3" dir="l" state="M"/>
    <connection from=":III_4" to="III_IIIn" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":III_5" to="III_II" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":III_5" to="III_II" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":III_5" to="III_II" fromLane="2" toLane="2" dir="s" state="M"/>
    <connection from=":III_5" to="III_II" fromLane="3" toLane="3" dir="s" state="M"/>
    <connection from=":III_9" to="III_IIIs" fromLane="0" toLane="1" via=":III_21_0" dir="l" state="m"/>
    <connection from=":III_21" to="III_IIIs" fromLane="0" toLane="1" dir="l" state="M"/>
    <connection from=":III_10" to="III_IV" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":III_11" to="III_IIIn" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":III_11" to="III_IIIn" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":III_13" to="III_II" fromLane="0" toLane="3" via=":III_22_0" dir="l" state="m"/>
    <connection from=":III_22" to="III_II" fromLane="0" toLane="3" dir="l" state="M"/>
    <connection from=":III_14" to="III_IIIs" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":III_15" to="III_IV" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":III_15" to="III_IV" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":III_15" to="III_IV" fromLane="2" toLane="2" dir="s" state="M"/>
    <connection from=":III_15" to="III_IV" fromLane="3" toLane="3" dir="s" state="M"/>
    <connection from=":III_19" to="III_IIIn" fromLane="0" toLane="1" via=":III_23_0" dir="l" state="m"/>
    <connection from=":III_23" to="III_IIIn" fromLane="0" toLane="1" dir="l" state="M"/>
    <connection from=":III_IV.fork_0" to="III_IV.pocket" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":III_IV.fork_0" to="III_IV.pocket" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":III_IV.fork_0" to="III_IV.pocket" fromLane="2" toLane="2" dir="s" state="M"/>
    <connection from=":III_IV.fork_0" to="III_IV.pocket" fromLane="3" toLane="3" dir="s" state="M"/>
    <connection from=":III_IV.fork_0" to="III_IV.pocket" fromLane="4" toLane="4" dir="s" state="M"/>
    <connection from=":II_I.fork_0" to="II_I.pocket" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":II_I.fork_0" to="II_I.pocket" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":II_I.fork_0" to="II_I.pocket" fromLane="2" toLane="2" dir="s" state="M"/>
    <connection from=":II_I.fork_0" to="II_I.pocket" fromLane="3" toLane="3" dir="s" state="M"/>
    <connection from=":II_I.fork_0" to="II_I.pocket" fromLane="4" toLane="4" dir="s" state="M"/>
    <connection from=":II_III.fork_0" to="II_III.pocket" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":II_III.fork_0" to="II_III.pocket" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":II_III.fork_0" to="II_III.pocket" fromLane="2" toLane="2" dir="s" state="M"/>
    <connection from=":II_III.fork_0" to="II_III.pocket" fromLane="3" toLane="3" dir="s" state="M"/>
    <connection from=":II_III.fork_0" to="II_III.pocket" fromLane="4" toLane="4" dir="s" state="M"/>
    <connection from=":IV_0" to="IV_III" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":IV_1" to="IV_IVs" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":IV_1" to="IV_IVs" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":IV_3" to="IV_V" fromLane="0" toLane="3" via=":IV_20_0" dir="l" state="m"/>
    <connection from=":IV_20" to="IV_V" fromLane="0" toLane="3" dir="l" state="M"/>
    <connection from=":IV_4" to="IV_IVn" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":IV_5" to="IV_III" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":IV_5" to="IV_III" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":IV_5" to="IV_III" fromLane="2" toLane="2" dir="s" state="M"/>
    <connection from=":IV_5" to="IV_III" fromLane="3" toLane="3" dir="s" state="M"/>
    <connection from=":IV_9" to="IV_IVs" fromLane="0" toLane="1" via=":IV_21_0" dir="l" state="m"/>
    <connection from=":IV_21" to="IV_IVs" fromLane="0" toLane="1" dir="l" state="M"/>
    <connection from=":IV_10" to="IV_V" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":IV_11" to="IV_IVn" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":IV_11" to="IV_IVn" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":IV_13" to="IV_III" fromLane="0" toLane="3" via=":IV_22_0" dir="l" state="m"/>
    <connection from=":IV_22" to="IV_III" fromLane="0" toLane="3" dir="l" state="M"/>
    <connection from=":IV_14" to="IV_IVs" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":IV_15" to="IV_V" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":IV_15" to="IV_V" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":IV_15" to="IV_V" fromLane="2" toLane="2" dir="s" state="M"/>
    <connection from=":IV_15" to="IV_V" fromLane="3" toLane="3" dir="s" state="M"/>
    <connection from=":IV_19" to="IV_IVn" fromLane="0" toLane="1" via=":IV_23_0" dir="l" state="m"/>
    <connection from=":IV_23" to="IV_IVn" fromLane="0" toLane="1" dir="l" state="M"/>
    <connection from=":IV_III.fork_0" to="IV_III.pocket" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":IV_III.fork_0" to="IV_III.pocket" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":IV_III.fork_0" to="IV_III.pocket" fromLane="2" toLane="2" dir="s" state="M"/>
    <connection from=":IV_III.fork_0" to="IV_III.pocket" fromLane="3" toLane="3" dir="s" state="M"/>
    <connection from=":IV_III.fork_0" to="IV_III.pocket" fromLane="4" toLane="4" dir="s" state="M"/>
    <connection from=":IV_V.fork_0" to="IV_V.pocket" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":IV_V.fork_0" to="IV_V.pocket" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":IV_V.fork_0" to="IV_V.pocket" fromLane="2" toLane="2" dir="s" state="M"/>
    <connection from=":IV_V.fork_0" to="IV_V.pocket" fromLane="3" toLane="3" dir="s" state="M"/>
    <connection from=":IV_V.fork_0" to="IV_V.pocket" fromLane="4" toLane="4" dir="s" state="M"/>
    <connection from=":I_II.fork_0" to="I_II.pocket" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":I_II.fork_0" to="I_II.pocket" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":I_II.fork_0" to="I_II.pocket" fromLane="2" toLane="2" dir="s" state="M"/>
    <connection from=":I_II.fork_0" to="I_II.pocket" fromLane="3" toLane="3" dir="s" state="M"/>
    <connection from=":I_II.fork_0" to="I_II.pocket" fromLane="4" toLane="4" dir="s" state="M"/>
    <connection from=":V_0" to="V_IV" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":V_1" to="V_Vs" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":V_1" to="V_Vs" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":V_3" to="V_E" fromLane="0" toLane="3" via=":V_20_0" dir="l" state="m"/>
    <connection from=":V_20" to="V_E" fromLane="0" toLane="3" dir="l" state="M"/>
    <connection from=":V_4" to="V_Vn" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":V_5" to="V_IV" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":V_5" to="V_IV" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":V_5" to="V_IV" fromLane="2" toLane="2" dir="s" state="M"/>
    <connection from=":V_5" to="V_IV" fromLane="3" toLane="3" dir="s" state="M"/>
    <connection from=":V_9" to="V_Vs" fromLane="0" toLane="1" via=":V_21_0" dir="l" state="m"/>
    <connection from=":V_21" to="V_Vs" fromLane="0" toLane="1" dir="l" state="M"/>
    <connection from=":V_10" to="V_E" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":V_11" to="V_Vn" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":V_11" to="V_Vn" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":V_13" to="V_IV" fromLane="0" toLane="3" via=":V_22_0" dir="l" state="m"/>
    <connection from=":V_22" to="V_IV" fromLane="0" toLane="3" dir="l" state="M"/>
    <connection from=":V_14" to="V_Vs" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":V_15" to="V_E" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":V_15" to="V_E" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":V_15" to="V_E" fromLane="2" toLane="2" dir="s" state="M"/>
    <connection from=":V_15" to="V_E" fromLane="3" toLane="3" dir="s" state="M"/>
    <connection from=":V_19" to="V_Vn" fromLane="0" toLane="1" via=":V_23_0" dir="l" state="m"/>
    <connection from=":V_23" to="V_Vn" fromLane="0" toLane="1" dir="l" state="M"/>
    <connection from=":V_IV.fork_0" to="V_IV.pocket" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":V_IV.fork_0" to="V_IV.pocket" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":V_IV.fork_0" to="V_IV.pocket" fromLane="2" toLane="2" dir="s" state="M"/>
    <connection from=":V_IV.fork_0" to="V_IV.pocket" fromLane="3" toLane="3" dir="s" state="M"/>
    <connection from=":V_IV.fork_0" to="V_IV.pocket" fromLane="4" toLane="4" dir="s" state="M"/>
    <connection from=":W_I.fork_0" to="W_I.pocket" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":W_I.fork_0" to="W_I.pocket" fromLane="1" toLane="1" dir="s" state="M"/>
    <connection from=":W_I.fork_0" to="W_I.pocket" fromLane="2" toLane="2" dir="s" state="M"/>
    <connection from=":W_I.fork_0" to="W_I.pocket" fromLane="3" toLane="3" dir="s" state="M"/>
    <connection from=":W_I.fork_0" to="W_I.pocket" fromLane="4" toLane="4" dir="s" state="M"/>

</net>
