// One quad's worth of data. src/plan/marks.rs says what each primitive keeps in it.

struct Mark {
    a: vec4<f32>,
    b: vec4<f32>,
    c: vec4<f32>,
}
