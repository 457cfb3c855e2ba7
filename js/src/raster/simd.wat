;; The two loops of heap.ts, four floats at a time. `npm run build` turns this into simd.json.
;; Arguments count floats; within a function they count bytes.
(module
  (memory (export "memory") 1)

  (func (export "blend")
    (param $to i32) (param $even i32) (param $lower i32) (param $upper i32) (param $count i32)
    (local $at i32)
    (local.set $to (i32.shl (local.get $to) (i32.const 2)))
    (local.set $even (i32.shl (local.get $even) (i32.const 2)))
    (local.set $lower (i32.shl (local.get $lower) (i32.const 2)))
    (local.set $upper (i32.shl (local.get $upper) (i32.const 2)))
    (local.set $count (i32.shl (local.get $count) (i32.const 2)))
    (loop $fours
      (if (i32.le_s (i32.add (local.get $at) (i32.const 16)) (local.get $count))
        (then
          (v128.store (i32.add (local.get $to) (local.get $at))
            (f32x4.add
              (v128.load (i32.add (local.get $even) (local.get $at)))
              (f32x4.mul
                (v128.const f32x4 0.5 0.5 0.5 0.5)
                (f32x4.add
                  (v128.load (i32.add (local.get $lower) (local.get $at)))
                  (v128.load (i32.add (local.get $upper) (local.get $at)))))))
          (local.set $at (i32.add (local.get $at) (i32.const 16)))
          (br $fours))))
    (loop $rest
      (if (i32.lt_s (local.get $at) (local.get $count))
        (then
          (f32.store (i32.add (local.get $to) (local.get $at))
            (f32.add
              (f32.load (i32.add (local.get $even) (local.get $at)))
              (f32.mul
                (f32.const 0.5)
                (f32.add
                  (f32.load (i32.add (local.get $lower) (local.get $at)))
                  (f32.load (i32.add (local.get $upper) (local.get $at)))))))
          (local.set $at (i32.add (local.get $at) (i32.const 4)))
          (br $rest)))))

  (func (export "add")
    (param $to i32) (param $from i32) (param $weight f32) (param $count i32)
    (local $end i32) (local $weights v128)
    (local.set $to (i32.shl (local.get $to) (i32.const 2)))
    (local.set $from (i32.shl (local.get $from) (i32.const 2)))
    (local.set $end (i32.add (local.get $to) (i32.shl (local.get $count) (i32.const 2))))
    (local.set $weights (f32x4.splat (local.get $weight)))
    (loop $fours
      (if (i32.le_s (i32.add (local.get $to) (i32.const 16)) (local.get $end))
        (then
          (v128.store (local.get $to)
            (f32x4.add
              (v128.load (local.get $to))
              (f32x4.mul (local.get $weights) (v128.load (local.get $from)))))
          (local.set $to (i32.add (local.get $to) (i32.const 16)))
          (local.set $from (i32.add (local.get $from) (i32.const 16)))
          (br $fours))))
    (loop $rest
      (if (i32.lt_s (local.get $to) (local.get $end))
        (then
          (f32.store (local.get $to)
            (f32.add
              (f32.load (local.get $to))
              (f32.mul (local.get $weight) (f32.load (local.get $from)))))
          (local.set $to (i32.add (local.get $to) (i32.const 4)))
          (local.set $from (i32.add (local.get $from) (i32.const 4)))
          (br $rest))))))
