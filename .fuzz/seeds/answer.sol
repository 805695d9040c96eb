Objective 94
length 94
x_0 25
y_0 20
turn_0_0 1
x_1 69
y_1 20
turn_1_0 1
