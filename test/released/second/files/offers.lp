\ bI_J: variable I has its J-th value. cI_J: it has one of its first J values. xI: its value.
\ {"variable":1,"name":"coffee","values":["Hyper","Roast"]}
\ {"variable":2,"name":"tea","values":["007","Hyper"]}
\ {"variable":3,"name":"milk","values":["007","Hyper"]}
Minimize
 obj: B1_1 + 4.99 B1_2 + 3.5 B1_3 + 5.95 b1_1 + 5.2 b1_2 + 2.1 b2_1 + 2.45 b2_2 + 1.6 b3_1
   + 1.1 b3_2
Subject To
 r0: + zero = 0
 r1: + b1_1 + b1_2 = 1
 r2: + b2_1 + b2_2 = 1
 r3: + b3_1 + b3_2 = 1
 r4: + b2_1 - B1_1 <= 0
 r5: + b3_1 - B1_1 <= 0
 r6: + b1_1 - B1_2 <= 0
 r7: + b2_2 - B1_2 <= 0
 r8: + b3_2 - B1_2 <= 0
 r9: + b1_2 - B1_3 <= 0
Bounds
 0 <= zero <= 0
 0 <= b1_1 <= 1
 0 <= b1_2 <= 1
 0 <= b2_1 <= 1
 0 <= b2_2 <= 1
 0 <= b3_1 <= 1
 0 <= b3_2 <= 1
 0 <= B1_1 <= 1
 0 <= B1_2 <= 1
 0 <= B1_3 <= 1
Generals
 zero
 b1_1
 b1_2
 b2_1
 b2_2
 b3_1
 b3_2
 B1_1
 B1_2
 B1_3
End
