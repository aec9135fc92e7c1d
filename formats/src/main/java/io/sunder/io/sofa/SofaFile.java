package io.sunder.io.sofa;

import io.sunder.audio.Audio;
import io.sunder.dsp.Resampler;
import io.sunder.io.array.Hdf5File;
import io.sunder.io.array.Variable;
import io.sunder.io.file.InputFile;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * The impulse responses of a SOFA file (AES69). Data.IR has the axes M (measurements), R (receivers) and N (taps), and
 * may have E (emitters): before N for the type FIRE, after it for FIR-E. A position is one emitter in one measurement.
 */
public final class SofaFile {
    /** Smaller files are loaded whole, since their chunks span many measurements. */
    private static final int MAX_WHOLE_VALUES = 1 << 22;

    private static final int MAX_DELAY_SECONDS = 1;

    /** Responses of one length that share time zero at tap {@code lead}. They may differ in rate. */
    public record Responses(List<Audio> responses, int lead) {}

    private final InputFile file;
    private final Hdf5File hdf;
    private final Variable data;
    private final int tapAxis;
    private final int emitterAxis;
    private final int emitters;
    private @Nullable IntToDoubleFunction whole;

    public static boolean recognises(Hdf5File hdf) {
        return hdf.text("", "Conventions").equals("SOFA")
                || hdf.variable("Data.IR").isPresent();
    }

    public SofaFile(InputFile file, Hdf5File hdf) {
        this.file = file;
        this.hdf = hdf;
        this.data = hdf.variable("Data.IR")
                .filter(found -> found.count() > 0 && (found.shape().length == 3 || found.shape().length == 4))
                .orElseThrow(() -> file.fault("holds no impulse responses (its data type is '"
                        + hdf.text("", "DataType") + "'); give a SOFA file of the type FIR."));
        boolean fourAxes = data.shape().length == 4;
        this.tapAxis = fourAxes && hdf.text("", "DataType").equals("FIRE") ? 3 : 2;
        this.emitterAxis = fourAxes ? 5 - tapAxis : -1;
        this.emitters = fourAxes ? data.shape()[emitterAxis] : 1;
        hdf.checkShape(data.name());
        if (hdf.text("EmitterPosition", "Type").contains("harmonics")) {
            throw file.fault("holds spherical harmonics; give a SOFA file with a response for each position.");
        }
    }

    public int positionCount() {
        return data.shape()[0] * emitters;
    }

    /** Returns where each position lies as the listener faces it. */
    public List<Direction> directions() {
        double[][] vectors = new Placement(file, hdf, data.shape()[0], emitters).relativeToListener();
        return Arrays.stream(vectors).map(Direction::of).toList();
    }

    /** Returns the listener's pose for each position. */
    public List<Pose> poses() {
        return new Placement(file, hdf, data.shape()[0], emitters).poses();
    }

    /** Reads positions, counted from 0, with Data.Delay applied; a channel per receiver. */
    public Responses read(int[] positions) {
        int receivers = data.shape()[1];
        int[] rates = sampleRates(positions);
        double[][] delays = delays(positions, rates);
        double earliest = 0;
        double latest = 0;
        for (double[] position : delays) {
            for (double delay : position) {
                int ringing = delay == Math.rint(delay) ? 0 : Resampler.DELAY_RINGING;
                earliest = Math.min(earliest, delay - ringing);
                latest = Math.max(latest, delay + ringing);
            }
        }
        int lead = (int) Math.ceil(-earliest);
        int length = lead + data.shape()[tapAxis] + (int) Math.ceil(latest);
        file.checkFits(4.0 * positions.length * receivers * length);
        List<Audio> responses = new ArrayList<>();
        for (int p = 0; p < positions.length; p++) {
            float[][] taps = taps(positions[p]);
            for (int r = 0; r < receivers; r++) {
                taps[r] = Resampler.delay(taps[r], lead + delays[p][r], length);
            }
            responses.add(Audio.of(rates[p], taps));
        }
        return new Responses(responses, lead);
    }

    /** Returns [receiver][tap] as stored. */
    private float[][] taps(int position) {
        if (whole == null && data.count() <= MAX_WHOLE_VALUES) {
            whole = data.loader().get();
        }
        IntToDoubleFunction values = whole != null ? whole : hdf.row(data.name(), position / emitters);
        int first = (whole != null ? position / emitters * data.stride(0) : 0)
                + (emitterAxis < 0 ? 0 : position % emitters * data.stride(emitterAxis));
        return data.matrix(values, first, 1, tapAxis);
    }

    /** One rate is stored for all, or one for each measurement. */
    private int[] sampleRates(int[] positions) {
        Variable stored = hdf.variable("Data.SamplingRate")
                .filter(found -> found.count() == 1 || found.count() == data.shape()[0])
                .orElseThrow(() -> file.damaged("it gives neither one sample rate nor one for each measurement"));
        IntToDoubleFunction values = stored.loader().get();
        int[] rates = new int[positions.length];
        for (int p = 0; p < rates.length; p++) {
            double rate = values.applyAsDouble(stored.count() == 1 ? 0 : positions[p] / emitters);
            if (!(rate >= 1 && rate < 1e7)) {
                throw file.damaged("it gives no usable sample rate");
            }
            rates[p] = (int) Math.round(rate);
        }
        return rates;
    }

    /** Returns [position][receiver] in samples. They are stored as (1 or M) x R, or as (1 or M) x R x E. */
    private double[][] delays(int[] positions, int[] rates) {
        double[][] delays = new double[positions.length][data.shape()[1]];
        Variable stored =
                hdf.variable("Data.Delay").filter(found -> found.count() > 0).orElse(null);
        if (stored == null) {
            return delays;
        }
        int[] shape = stored.shape();
        int[] full = {data.shape()[0], data.shape()[1], emitters};
        int[] steps = new int[3];
        for (int axis = 0; axis < shape.length; axis++) {
            if (axis >= 3 || (shape[axis] != 1 && shape[axis] != full[axis])) {
                throw file.damaged(stored.describe() + " does not fit " + data.describe());
            }
            steps[axis] = shape[axis] == 1 ? 0 : stored.stride(axis);
        }
        IntToDoubleFunction values = stored.loader().get();
        for (int p = 0; p < positions.length; p++) {
            for (int r = 0; r < delays[p].length; r++) {
                delays[p][r] = values.applyAsDouble(
                        positions[p] / emitters * steps[0] + r * steps[1] + positions[p] % emitters * steps[2]);
                if (!(Math.abs(delays[p][r]) <= MAX_DELAY_SECONDS * rates[p])) {
                    throw file.damaged("it gives a delay of " + delays[p][r] + " samples");
                }
            }
        }
        return delays;
    }
}
