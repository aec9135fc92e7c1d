package io.sunder.method.lasso;

import io.sunder.audio.Filters;
import io.sunder.audio.InputException;
import io.sunder.dsp.GaborFrame;
import io.sunder.exec.Workers;
import io.sunder.method.Estimate;
import io.sunder.method.FilterMethod;
import io.sunder.method.Framing;
import io.sunder.method.Setting;
import io.sunder.method.Settings;
import io.sunder.prior.Elitist;
import io.sunder.prior.L1;
import io.sunder.prior.Prior;
import io.sunder.prior.WindowedGroup;
import io.sunder.prior.WindowedGroup.Along;
import java.util.List;

/** Exact convolution and one Gabor frame: Kowalski, Vincent and Gribonval (2010), and Feng and Kowalski (2014). */
public final class WidebandLasso implements FilterMethod {
    public static final FilterMethod PLAIN = new WidebandLasso(Kind.PLAIN);
    public static final FilterMethod ELITIST = new WidebandLasso(Kind.ELITIST);
    public static final FilterMethod GROUPED = new WidebandLasso(Kind.GROUPED);

    static final Setting<Integer> NEIGHBOURHOOD =
            Setting.integer("neighbourhood", 1, 99, "Consecutive frames that are shrunk as a group; an odd number.");

    private enum Kind {
        PLAIN(32),
        ELITIST(50),
        GROUPED(60);

        final int iterations;

        Kind(int iterations) {
            this.iterations = iterations;
        }
    }

    private final Kind kind;

    private WidebandLasso(Kind kind) {
        this.kind = kind;
    }

    @Override
    public String name() {
        return switch (kind) {
            case PLAIN -> "w-lasso";
            case ELITIST -> "w-elasso";
            case GROUPED -> "wg-lasso";
        };
    }

    @Override
    public String summary() {
        return switch (kind) {
            case PLAIN -> "The wideband Lasso as published (Kowalski 2010); the usual reference in reverberant rooms.";
            case ELITIST -> "The wideband Elitist Lasso (Kowalski 2010), in which sources compete for each point.";
            case GROUPED -> "The wideband Lasso that favours lasting sounds (Feng 2014); cleaner than w-lasso.";
        };
    }

    @Override
    public List<Setting<?>> settings() {
        boolean grouped = kind == Kind.GROUPED;
        return Framing.settingsAnd(Descent.settingsAfter(grouped ? List.of(NEIGHBOURHOOD) : List.of(), !grouped));
    }

    @Override
    public BlockSolver prepare(Filters filters, int length, Settings settings, Workers workers) {
        List<Framing> framing = List.of(Framing.kowalski(settings, filters.sampleRate()));
        WidebandSolver solver = new WidebandSolver(filters, length, framing, settings, kind.iterations, workers);
        GaborFrame frame = solver.frame(0);
        Prior prior = switch (kind) {
            case PLAIN -> new L1(workers);
            case ELITIST -> new Elitist(filters.sourceCount(), frame.coefficientCount(), workers);
            case GROUPED -> grouped(frame, Along.TIME, settings, NEIGHBOURHOOD, 3, workers);
        };
        Penalty penalty = kind == Kind.ELITIST ? Penalty.SQUARED : Penalty.NORM;

        return (mixture, job) -> new Estimate(solver.solve(mixture, prior, penalty, job)[0], solver.past());
    }

    static Prior grouped(
            GaborFrame frame, Along along, Settings settings, Setting<Integer> setting, int usual, Workers workers) {
        int size = settings.get(setting, usual);
        if (size % 2 == 0) {
            throw new InputException(
                    "A " + setting.name() + " of " + size + " has no middle to centre it on; give an odd number.");
        }
        return new WindowedGroup(frame, along, size, workers);
    }
}
