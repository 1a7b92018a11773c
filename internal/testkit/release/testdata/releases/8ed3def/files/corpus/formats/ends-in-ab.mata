# The strings over a and b that end in ab, in Mata's format.
@NFA-explicit
%Alphabet-auto
%Initial q0
%Final q2
q0 a q0
q0 b q0
q0 a q1
q1 b q2
