package io.sunder.room;

import java.util.ArrayList;
import java.util.List;

/**
 * A random few of a box's image sources that carry the energy of them all. Their number grows with the square of the
 * delay, but past some thousands a second a tail sounds and decorrelates alike, so a moving source, whose responses are
 * rendered many times, needs no more. Early reflections are all kept.
 */
final class ThinnedImages {
    private static final double PER_SECOND = 8000;

    /** The image that is a, b and c boxes away, and the factor on its amplitude. */
    record Cell(int a, int b, int c, double weight) {}

    private ThinnedImages() {}

    /** Returns the kept images within about {@code reach} metres. */
    static List<Cell> of(Shoebox box, Jitter jitter, double reach) {
        double volume = box.length() * box.width() * box.height();
        double allKeptSquared = PER_SECOND * volume / (4 * Math.PI * Shoebox.SPEED_OF_SOUND);
        int along = Shoebox.order(box.length(), reach), across = Shoebox.order(box.width(), reach);
        int up = Shoebox.order(box.height(), reach);
        List<Cell> cells = new ArrayList<>();
        for (int a = -along; a <= along; a++) {
            for (int b = -across; b <= across; b++) {
                for (int c = -up; c <= up; c++) {
                    double x = a * box.length(), y = b * box.width(), z = c * box.height();
                    boolean early = Math.abs(a) + Math.abs(b) + Math.abs(c) <= 2;
                    double chance = early ? 1 : Math.min(1, allKeptSquared / (x * x + y * y + z * z));
                    long bits = jitter.bits(a, b, c);
                    if ((a != 0 || b != 0 || c != 0) && Jitter.uniform(bits, 3) < chance) {
                        // Strengthened pulses of one sign would pile up at low frequencies.
                        double sign = chance < 1 && (bits & 1) == 1 ? -1 : 1;
                        cells.add(new Cell(a, b, c, sign / Math.sqrt(chance)));
                    }
                }
            }
        }
        return cells;
    }
}
