package io.sunder.method;

import io.sunder.method.auto.Auto;
import io.sunder.method.ctf.CtfEm;
import io.sunder.method.lasso.CtfLasso;
import io.sunder.method.lasso.HybridLasso;
import io.sunder.method.lasso.L1Minimisation;
import io.sunder.method.lasso.NarrowbandLasso;
import io.sunder.method.lasso.WidebandLasso;
import io.sunder.method.narrowband.Duet;
import io.sunder.method.narrowband.FullRankScm;
import io.sunder.method.vem.Vem;
import java.util.List;

/** The methods for known filters. */
public final class Methods {
    private static final List<FilterMethod> ALL = List.of(
            new Auto(),
            new Duet(),
            new L1Minimisation(),
            NarrowbandLasso.PLAIN,
            NarrowbandLasso.ELITIST,
            WidebandLasso.PLAIN,
            WidebandLasso.ELITIST,
            WidebandLasso.GROUPED,
            HybridLasso.PLAIN,
            HybridLasso.GROUPED,
            new CtfLasso(),
            new CtfEm(),
            new FullRankScm(),
            new Vem());

    private Methods() {}

    /** Returns the methods in the order that users see them, the default first. */
    public static List<FilterMethod> all() {
        return ALL;
    }
}
