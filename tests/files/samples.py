PUMP = (
    "No,Item,Failure mode,Effect,S,Cause,O,D\n"
    "A,Seal,Leaks,Oil loss,6,Wear,3,4\n"
    "B,Shaft,Breaks,No flow,9,Fatigue,2,5\n"
)
INFLUENCES = ",Leaks,Breaks\nLeaks,0,3\nBreaks,1,0\n"
