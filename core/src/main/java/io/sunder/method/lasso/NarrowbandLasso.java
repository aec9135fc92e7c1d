package io.sunder.method.lasso;

import io.sunder.audio.Filters;
import io.sunder.exec.Workers;
import io.sunder.method.Estimate;
import io.sunder.method.FilterMethod;
import io.sunder.method.Framing;
import io.sunder.method.Setting;
import io.sunder.method.Settings;
import io.sunder.method.narrowband.Narrowband;
import io.sunder.mixing.SubbandFilters;
import java.util.List;

/** The Lasso and the Elitist Lasso with one mixing matrix per bin (Kowalski, Vincent and Gribonval 2010). */
public final class NarrowbandLasso implements FilterMethod {
    public static final FilterMethod PLAIN = new NarrowbandLasso(false);
    public static final FilterMethod ELITIST = new NarrowbandLasso(true);

    private final boolean elitist;

    private NarrowbandLasso(boolean elitist) {
        this.elitist = elitist;
    }

    @Override
    public String name() {
        return elitist ? "n-elasso" : "n-lasso";
    }

    @Override
    public String summary() {
        return elitist
                ? "The narrowband Elitist Lasso (Kowalski 2010); for dry rooms, and keeps quiet bands."
                : "The narrowband Lasso (Kowalski 2010); for dry rooms, and more forgiving than l1-min.";
    }

    @Override
    public List<Setting<?>> settings() {
        return Framing.settingsAnd(Descent.settingsAfter(List.of(Narrowband.CUT), true));
    }

    @Override
    public BlockSolver prepare(Filters filters, int length, Settings settings, Workers workers) {
        SubbandFilters model = Narrowband.model(filters, settings);
        SubbandSolver solver = new SubbandSolver(
                model,
                length,
                new Descent(settings, 100),
                elitist ? Penalty.SQUARED : Penalty.NORM,
                settings.get(Descent.LAMBDA, elitist ? 0.3 : 2e-3));
        return (mixture, job) ->
                new Estimate(model.synthesise(solver.solve(model.analyse(mixture), job), length), model.past());
    }
}
