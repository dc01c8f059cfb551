\ bI_J: variable I has its J-th value. cI_J: it has one of its first J values. xI: its value.
\ {"variable":1,"name":"a","values":[1,2,3]}
\ {"variable":2,"name":"b","values":[1,2,3]}
\ {"variable":3,"name":"c","values":[1,2,3]}
\ {"variable":4,"name":"k","values":[0,1]}
Minimize
 obj: 551 B3_1 + 551 B3_2 + 551 B3_3 - 50 b1_1 + 100 b1_2 + 25 b1_3 + 100 x2 + 100 x3
Subject To
 r0: + zero = 0
 r1: + b1_1 + b1_2 + b1_3 = 1
 r2: + b2_1 + b2_2 + b2_3 = 1
 r3: + b3_1 + b3_2 + b3_3 = 1
 r4: + b4_1 + b4_2 = 1
 r5: + b1_1 - B3_1 <= 0
 r6: + b2_1 - B3_1 <= 0
 r7: + b3_1 - B3_1 <= 0
 r8: + b1_2 - B3_2 <= 0
 r9: + b2_2 - B3_2 <= 0
 r10: + b3_2 - B3_2 <= 0
 r11: + b1_3 - B3_3 <= 0
 r12: + b2_3 - B3_3 <= 0
 r13: + b3_3 - B3_3 <= 0
 r14: + x2 - b2_1 - 2 b2_2 - 3 b2_3 = 0
 r15: + x3 - b3_1 - 2 b3_2 - 3 b3_3 = 0
 r16: + b1_1 + b2_1 + b3_1 - B3_1 <= 0
 r17: + b1_2 + b2_2 + b3_2 - 2 B3_2 <= 0
 r18: + b1_3 + b2_3 + b3_3 - 2 B3_3 <= 0
 r19: + x4 - b4_2 = 0
 r20: + b1_3 + b2_3 + b3_3 - x4 = 0
Bounds
 0 <= zero <= 0
 0 <= b1_1 <= 1
 0 <= b1_2 <= 1
 0 <= b1_3 <= 1
 0 <= b2_1 <= 1
 0 <= b2_2 <= 1
 0 <= b2_3 <= 1
 0 <= b3_1 <= 1
 0 <= b3_2 <= 1
 0 <= b3_3 <= 1
 0 <= b4_1 <= 1
 0 <= b4_2 <= 1
 0 <= B3_1 <= 1
 0 <= B3_2 <= 1
 0 <= B3_3 <= 1
 1 <= x2 <= 3
 1 <= x3 <= 3
 0 <= x4 <= 1
Generals
 zero
 b1_1
 b1_2
 b1_3
 b2_1
 b2_2
 b2_3
 b3_1
 b3_2
 b3_3
 b4_1
 b4_2
 B3_1
 B3_2
 B3_3
 x2
 x3
 x4
End
\ objective = 551 * objective1 + 100 * objective2
