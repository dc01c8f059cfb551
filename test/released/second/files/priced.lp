\ bI_J: variable I has its J-th value. cI_J: it has one of its first J values. xI: its value.
\ {"variable":1,"name":"bolt","values":["Acme","Globex"]}
\ {"variable":2,"name":"nut","values":["Globex","Initech"]}
Minimize
 obj: 4.99 B3_1 + 7.5 B3_2 + 1.2 b1_1 + 1.1 b1_2 + 0.4 b2_1 + 0.55 b2_2
Subject To
 r0: + zero = 0
 r1: + b1_1 + b1_2 = 1
 r2: + b2_1 + b2_2 = 1
 r3: + b1_1 - B3_1 <= 0
 r4: + b1_2 - B3_2 <= 0
 r5: + b2_1 - B3_2 <= 0
 r6: + 3 b1_2 + 5 b2_1 - 6 B3_2 <= 0
Bounds
 0 <= zero <= 0
 0 <= b1_1 <= 1
 0 <= b1_2 <= 1
 0 <= b2_1 <= 1
 0 <= b2_2 <= 1
 0 <= B3_1 <= 1
 0 <= B3_2 <= 1
Generals
 zero
 b1_1
 b1_2
 b2_1
 b2_2
 B3_1
 B3_2
End
