fmea_graph: 1
name: abs
header:
  product: 车轮转速传感器
  revision: B
profile:
checks_off: [no-function]
last_line: 20
last_action: 1
sources:
- id: 1
  file: "1-effect.csv"
  digest: a29d9107c127f570c8ca2a272e8bcfa0a2e4a395a15b685640ffb5c7688bb430
- id: 2
  file: "2-system.csv"
  digest: "5db574042fad926b54121f5b6c618d5b14c41db65ed2384a596270503d7f3787"
- id: 3
  file: "3-design.csv"
  digest: c9c71375ccf9e468da0a5a3a736cc9489d7606d431af234e1a350743fefbb496
- id: 4
  file: "4-cause.csv"
  digest: a9971945423bb5534a6adc82abd33903754eec1cc10655e373441dbf2f027847
  removed: [{mode: Gap between cogs too wide, label: CL2, item_path: [Cogwheel]}]
structure:
- {part: {kind: item, item: [Cogwheel]}, contributes: [[{kind: function, name: Hold the air gap, item: [Inductive sensor, Bracket]}, 3]]}
- {part: {kind: item, item: [Inductive sensor, Bracket]}, interfaces: [[{kind: item, item: [Cogwheel]}, Air gap]]}
- {part: {kind: function, name: Determine wheel speed}}
- {part: {kind: function, name: Hold the air gap, item: [Inductive sensor, Bracket]}, supports: [{kind: function, name: Determine wheel speed}]}
failures:
- {failure: {kind: effect, name: Velocity cannot be determined, stated: 10}, rating: 6}
- {failure: {kind: mode, name: Cable cut, item: [Inductive sensor]}, influences: [[{kind: mode, name: Cable shorted, item: [Inductive sensor]}, 3]]}
lines:

- id: 1
  source: 1
  row: 2
  label: EL1
  function: Determine wheel speed
  mode: Speed signal missing
  effect: Velocity cannot be determined
  severity: 10
  cause: No signal provided

- id: 2
  source: 1
  row: 3
  label: EL2
  function: Determine wheel speed
  mode: Speed signal missing
  effect: Wrong value of velocity
  severity: 7
  cause: Periodic signal differs from wheel speed

- id: 3
  source: 1
  row: 4
  label: EL3
  function: Detect a blocked wheel
  mode: Blocked wheel goes unnoticed
  effect: Vehicle becomes unstable
  severity: 9
  cause: Wheel read as rolling while blocked

- id: 4
  source: 1
  row: 5
  label: EL4
  function: Detect a blocked wheel
  mode: Rolling wheel reported as blocked
  effect: Wrong value of blocking status
  severity: 8
  cause: Wheel blocking not detected

- id: 5
  source: 1
  row: 6
  label: EL5
  function: Detect a blocked wheel
  mode: Rolling wheel reported as blocked
  effect: Wrong value of blocking status
  severity: 8
  cause: Wheel read as blocked while rolling

- id: 6
  source: 2
  row: 2
  label: SL1
  function: Provide a periodic signal that follows wheel speed
  mode: Periodic signal differs from wheel speed
  effect: Wrong value of velocity
  cause: Sensor detects metal continuously
  prevention_control: Water-resistant design
  occurrence: 4
  detection_control: Cable binding check
  detection: 2

- id: 7
  source: 2
  row: 3
  label: SL2
  function: Provide a periodic signal that follows wheel speed
  mode: Periodic signal differs from wheel speed
  effect: Wrong value of velocity
  cause: Cog spacing is uneven
  occurrence: 2
  detection: 3

- id: 8
  source: 2
  row: 4
  label: SL3
  function: Provide a periodic signal that follows wheel speed
  mode: No signal provided
  effect: Velocity cannot be determined
  cause: Sensor does not detect metal
  prevention_control: Secure sensor fixture
  occurrence: 3
  detection_control: Plausibility check
  detection: 3

- id: 9
  source: 2
  row: 5
  label: SL4
  function: Provide a periodic signal that follows wheel speed
  mode: Wheel blocking not detected
  effect: Wrong value of blocking status
  cause: Cog spacing is insufficient
  occurrence: 2
  detection: 2

- id: 10
  source: 2
  row: 6
  label: SL5
  function: Provide a periodic signal that follows wheel speed
  mode: Wheel read as blocked while rolling
  effect: Wrong value of blocking status
  cause: Sensor does not detect metal
  prevention_control: Cross-check with another wheel
  occurrence: 2
  detection_control: Engine status check
  detection: 3

- id: 11
  source: 2
  row: 7
  label: SL6
  function: Provide a periodic signal that follows wheel speed
  mode: Wheel read as blocked while rolling
  effect: Wrong value of blocking status
  cause: Sensor detects metal continuously
  prevention_control: Secure sensor fixture
  occurrence: 2
  detection_control: Aperiodic signal check
  detection: 3

- id: 12
  source: 2
  row: 8
  label: SL7
  function: Provide a periodic signal that follows wheel speed
  mode: Wheel read as rolling while blocked
  effect: Vehicle becomes unstable
  cause: Sensor detects metal continuously
  occurrence: 1
  detection: 2

- id: 13
  source: 3
  row: 2
  label: DL1
  item_path: [Cogwheel]
  mode: Cog spacing is uneven
  effect: Wrong value of blocking status
  cause: Dust on cog surface
  prevention_control: Note in assembly instruction
  occurrence: 2
  detection_control: Comparison with other wheels
  detection: 3
  cut: [{kind: mode, name: Dust on cog surface, item: [Cogwheel]}]

- id: 14
  source: 3
  row: 3
  label: DL2
  item_path: [Cogwheel]
  mode: Cog spacing is insufficient
  effect: Wrong value of blocking status
  cause: Gap between cogs too wide
  prevention_control: Production instruction
  occurrence: 1
  detection_control: Product measurement
  detection: 2
  rating: 9

- id: 15
  source: 3
  row: 4
  label: DL3
  item_path: [Inductive sensor]
  mode: Sensor does not detect metal
  effect: Velocity cannot be determined
  cause: Cable cut
  prevention_control: Assembly instruction
  occurrence: {value: 6, sheet: 2}
  detection_control: Cable protection
  detection: 2
  revised_occurrence: {value: 2, sheet: null}
  extra.Remarks: {value: "=See test 12", sheet: null}
  actions:
  - id: 1
    text: Armour the cable
    owner: Design
    due: "2027-03-31"
    status: done
    evidence: Test report 12
    closed: "2026-12-21"

- id: 16
  source: 3
  row: 5
  label: DL4
  item_path: [Inductive sensor]
  mode: Sensor detects metal continuously
  effect: Velocity cannot be determined
  cause: Cable shorted
  prevention_control: Assembly instruction
  occurrence: 2
  detection_control: Cable protection
  detection: 2

- id: 17
  source: 4
  row: 2
  label: CL1
  item_path: [Cogwheel]
  mode: Dust on cog surface

- id: 19
  source: 4
  row: 4
  label: CL3
  item_path: [Inductive sensor]
  mode: Cable cut

- id: 20
  source: 4
  row: 5
  label: CL4
  item_path: [Inductive sensor]
  mode: Cable shorted
