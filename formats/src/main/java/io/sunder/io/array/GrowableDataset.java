package io.sunder.io.array;

import io.jhdf.Constants;
import io.jhdf.Utils;
import io.jhdf.api.Dataset;
import io.jhdf.dataset.chunked.Chunk;
import io.jhdf.dataset.chunked.ChunkOffset;
import io.jhdf.dataset.chunked.ChunkedDatasetV4;
import io.jhdf.dataset.chunked.indexing.ChunkImpl;
import io.jhdf.exceptions.HdfException;
import io.jhdf.object.message.DataLayoutMessage.ChunkedDataLayoutMessageV4;
import io.jhdf.storage.HdfBackingStorage;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A chunked dataset of HDF5 1.10 whose index is a list. HDF5 numbers its chunks over the largest shape that it may grow
 * to, with an unlimited axis slowest. jHDF 0.13 numbers them over the present shape, and so misplaces them.
 */
final class GrowableDataset extends ChunkedDatasetV4 {
    private final ChunkedDataLayoutMessageV4 layout;
    private @Nullable Map<ChunkOffset, Chunk> chunks;

    private GrowableDataset(HdfBackingStorage storage, ChunkedDatasetV4 plain) {
        super(storage, plain.getAddress(), plain.getName(), plain.getParent(), plain.getHeader());
        layout = plain.getHeader().getMessageOfType(ChunkedDataLayoutMessageV4.class);
    }

    /** Returns {@code dataset}, or a twin that reads it rightly. */
    static Dataset corrected(Dataset dataset, HdfBackingStorage storage) {
        return dataset instanceof ChunkedDatasetV4 chunked ? new GrowableDataset(storage, chunked) : dataset;
    }

    @Override
    protected synchronized Map<ChunkOffset, Chunk> getChunkLookup() {
        byte index = layout.getIndexingType();
        boolean listed = index >= ChunkedDataLayoutMessageV4.IMPLICIT_INDEX
                && index <= ChunkedDataLayoutMessageV4.EXTENSIBLE_ARRAY_INDEX;
        if (!listed || layout.getAddress() == Constants.UNDEFINED_ADDRESS) {
            return super.getChunkLookup();
        }
        if (chunks == null) {
            chunks = new Index().read(index);
        }
        return chunks;
    }

    private final class Index {
        final Map<ChunkOffset, Chunk> found = new HashMap<>();
        final long[] shape = getDimensionsAsLong();
        final long[] largest = getMaxSize();
        final int[] chunk = getChunkDimensions();
        final int chunkBytes = Arrays.stream(chunk).reduce(getDataType().getSize(), Math::multiplyExact);

        /** The axes from the slowest to the fastest. */
        final int[] order = IntStream.concat(
                        IntStream.range(0, chunk.length).filter(axis -> largest[axis] < 0),
                        IntStream.range(0, chunk.length).filter(axis -> largest[axis] >= 0))
                .toArray();

        Map<ChunkOffset, Chunk> read(byte kind) {
            IndexBlocks blocks = new IndexBlocks(hdfBackingStorage, this::placeElement);
            if (kind == ChunkedDataLayoutMessageV4.EXTENSIBLE_ARRAY_INDEX) {
                blocks.extensibleArray(layout.getAddress());
            } else if (kind == ChunkedDataLayoutMessageV4.FIXED_ARRAY_INDEX) {
                blocks.fixedArray(layout.getAddress());
            } else {
                long count = Arrays.stream(order).mapToLong(this::chunksAlong).reduce(1, Math::multiplyExact);
                if ((double) count * Math.max(1, chunkBytes) > hdfBackingStorage.size()) {
                    throw new HdfException("its chunks are larger than the file");
                }
                for (long number = 0; number < count; number++) {
                    place(number, layout.getAddress() + number * chunkBytes, chunkBytes, new BitSet());
                }
            }
            return found;
        }

        /** An element holds an address and, if chunks are compressed, a size and a mask of the filters skipped. */
        void placeElement(ByteBuffer element, long number) {
            long start = Utils.readBytesAsUnsignedLong(element, hdfBackingStorage.getSizeOfOffsets());
            int size = element.hasRemaining()
                    ? Utils.readBytesAsUnsignedInt(element, element.remaining() - 4)
                    : chunkBytes;
            place(number, start, size, BitSet.valueOf(element));
        }

        long chunksAlong(int axis) {
            return (largest[axis] + chunk[axis] - 1) / chunk[axis];
        }

        void place(long number, long start, int size, BitSet skippedFilters) {
            long[] offset = new long[chunk.length];
            long rest = number;
            for (int i = order.length - 1; i >= 0; i--) {
                int axis = order[i];
                offset[axis] = chunk[axis] * (i == 0 ? rest : rest % chunksAlong(axis));
                rest = i == 0 ? 0 : rest / chunksAlong(axis);
                if (offset[axis] >= shape[axis]) {
                    return;
                }
            }
            if (start != Constants.UNDEFINED_ADDRESS) {
                found.put(new ChunkOffset(offset), new ChunkImpl(start, size, offset, skippedFilters));
            }
        }
    }
}
