# The strings over a and b that end in b, in Mata's format.
@NFA-explicit
%Alphabet-auto
%Initial q0
%Final q1
q0 a q0
q0 b q1
q1 a q0
q1 b q1
