conctype::conctype! {
    #![deterministic]
    sort Options {
        Options = "with"
            ("k0" Int)? ("k1" Int)? ("k2" Int)? ("k3" Int)? ("k4" Int)? ("k5" Int)? ("k6" Int)? ("k7" Int)?
            ("k8" Int)? ("k9" Int)? ("k10" Int)? ("k11" Int)? ("k12" Int)? ("k13" Int)? ("k14" Int)? ("k15" Int)?
            ("k16" Int)? ("k17" Int)? ("k18" Int)? ("k19" Int)? ("k20" Int)? ("k21" Int)? ("k22" Int)? ("k23" Int)?
            ("k24" Int)? ("k25" Int)? ("k26" Int)? ("k27" Int)? ("k28" Int)? ("k29" Int)? ("k30" Int)? ("k31" Int)?
            ("k32" Int)? ("k33" Int)? ("k34" Int)? ("k35" Int)? ("k36" Int)? ("k37" Int)? ("k38" Int)? ("k39" Int)?
            ("k40" Int)? ("k41" Int)? ("k42" Int)? ("k43" Int)? ("k44" Int)? ("k45" Int)? ("k46" Int)? ("k47" Int)?;
    }
}

fn main() {}
