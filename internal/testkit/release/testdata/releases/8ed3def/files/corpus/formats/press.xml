<?xml version="1.0" encoding="UTF-8"?>
<!-- A press, in Supremica's older XML. It must be oiled between two strokes. -->
<Automata name="press" major="0" minor="9">
  <Automaton name="press" type="Plant">
    <Events>
      <Event id="0" label="stroke"/>
      <Event id="1" label="return" controllable="false"/>
      <Event id="2" label="oil"/>
    </Events>
    <States>
      <State id="0" name="up" initial="true" accepting="true"/>
      <State id="1" name="down"/>
    </States>
    <Transitions>
      <Transition source="0" dest="1" event="0"/>
      <Transition source="1" dest="0" event="1"/>
      <Transition source="0" dest="0" event="2"/>
    </Transitions>
  </Automaton>
  <Automaton name="care" type="Specification">
    <Events>
      <Event id="0" label="stroke"/>
      <Event id="1" label="oil"/>
    </Events>
    <States>
      <State id="0" name="oiled" initial="true" accepting="true"/>
      <State id="1" name="dry"/>
    </States>
    <Transitions>
      <Transition source="0" dest="1" event="0"/>
      <Transition source="1" dest="0" event="1"/>
    </Transitions>
  </Automaton>
</Automata>
