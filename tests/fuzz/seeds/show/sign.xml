<?xml version="1.0" encoding="UTF-8"?>
<show cuelight="1" title="Diner sign" fps="20">
  <rig>
    <buses>
      <bus name="main" type="i2c" clock="100000" path="/dev/i2c-1"/>
    </buses>
    <devices>
      <device name="sign" chip="pca9551" bus="main" address="0x60" current_ma="12"/>
    </devices>
    <fixtures>
      <fixture name="open" device="sign" count="4" tint="#ff3048">
        <place shape="line" x="0" y="0" x2="36" y2="0" size="7"/>
      </fixture>
      <fixture name="arrow" device="sign" channel="4" count="3" tint="#ffb030">
        <place shape="line" x="4" y="13" x2="22" y2="13" size="4"/>
      </fixture>
      <fixture name="tip" device="sign" channel="7" tint="#30d0ff">
        <place shape="point" x="32" y="13" size="6"/>
      </fixture>
    </fixtures>
  </rig>
  <patterns>
    <pattern name="point" for="1.5">
      <cues>
        <cue type="wipe" at="0" for="1.1" period="0.75" softness="0"/>
      </cues>
    </pattern>
  </patterns>
  <tracks>
    <track target="open">
      <cues>
        <cue type="wipe" at="0" for="2.4" softness="0"/>
        <cue type="set" at="2.4" for="5.6" color="1"/>
        <cue type="blink" at="8" for="4" color="1" period="1"/>
        <cue type="chase" at="12" for="3" color="1" step="0.5" spacing="2"/>
        <cue type="set" at="15" for="2.5" color="1"/>
      </cues>
    </track>
    <track target="arrow">
      <cues>
        <cue type="pattern" at="0" for="18" name="point"/>
      </cues>
    </track>
    <track target="tip">
      <cues>
        <cue type="blink" at="0" for="18" color="1" period="0.5"/>
      </cues>
    </track>
  </tracks>
</show>
