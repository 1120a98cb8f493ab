#!/bin/sh
# The commands that found the tables in this folder. A refinement follows its decoder, so they find
# the same codes again only with the same release: 0.3.0 for jc04-short, 0.2.0 for the revisions,
# and 0.1.0 for the others.
# A protograph is annealed for a slightly denser source, since frames vary around p.
set -e

anneal() {
    jscc search anneal --iterations 100 --population 8 --generations 6000 --finalists 1 "$@"
}

# Short frames vary more, and need codes that converge in few iterations. Each of these was the best
# of ten to thirty such searches, in a simulation with --seed 5.
anneal_short() {
    jscc search anneal --population 4 --generations 3000 --finalists 1 --skip-density "$@"
}

anneal -p 0.012 --min-source-threshold 0.06 -o jc01.json
anneal_short -p 0.017 --size 3 --min-source-threshold 0.08 --iterations 40 -o short.json
jscc search refine short.json:800 -p 0.01 --rounds 60 --max-floor 1e-4 -o jc01-800.code
jscc search refine jc01.json:3200 -p 0.01 --rounds 150 --max-floor 1e-4 -o jc01-3200.code
jscc search refine jc01.json:12800 -p 0.01 --rounds 120 --max-floor 5e-5 -o jc01-12800.code

anneal -p 0.023 --min-source-threshold 0.09 -o jc02.json
anneal_short -p 0.03 --size 5 --min-source-threshold 0.11 --iterations 40 -o short.json
jscc search refine short.json:800 -p 0.02 --rounds 60 --max-floor 1e-4 -o jc02-800.code
jscc search refine jc02.json:3200 -p 0.02 --rounds 150 --max-floor 1e-4 -o jc02-3200.code
jscc search refine jc02.json:12800 -p 0.02 --rounds 300 --max-floor 5e-5 -o jc02-12800.code

anneal_short -p 0.058 --size 6 --min-source-threshold 0.15 --iterations 40 -o short.json
jscc search refine short.json:800 -p 0.04 --rounds 60 --max-floor 1e-4 -o jc04-800.code
deeper="--floor-effort 12 --floor-price 30"
jscc search refine starts/medium.json:3200 -p 0.04 --rounds 925 --max-floor 2e-5 -o first.code
jscc search refine first.code --rounds 16 --max-floor 4e-6 $deeper -o jc04-3200.code
jscc search refine starts/long.json:12800 -p 0.04 --rounds 500 --max-floor 2e-5 -o first.code
jscc search refine first.code --rounds 23 --max-floor 1e-5 $deeper -o second.code
jscc search refine second.code --rounds 16 --max-floor 2e-6 $deeper -o jc04-12800.code

anneal -p 0.086 --min-source-threshold 0.18 -o jc08.json
anneal_short -p 0.108 --size 6 --min-source-threshold 0.23 --iterations 45 -o short.json
jscc search refine short.json:800 -p 0.08 --rounds 60 --max-floor 1e-4 -o jc08-800.code
jscc search refine jc08.json:3200 -p 0.08 --rounds 200 --max-floor 1e-4 -o jc08-3200.code
jscc search refine jc08.json:12800 -p 0.08 --rounds 150 --max-floor 5e-5 -o jc08-12800.code

anneal -p 0.168 --min-source-threshold 0.27 -o jc16.json
anneal_short -p 0.18 --size 6 --min-source-threshold 0.3 --iterations 40 -o short.json
jscc search refine short.json:800 -p 0.16 --rounds 60 --max-floor 1e-4 -o jc16-800.code
jscc search refine jc16.json:3200 -p 0.16 --rounds 200 --max-floor 1e-4 -o jc16-3200.code
jscc search refine jc16.json:12800 -p 0.16 --rounds 150 --max-floor 5e-5 -o jc16-12800.code

anneal -p 0.044 --rate 0.5 --min-source-threshold 0.12 -o jc04-half.json
anneal_short -p 0.056 --rate 0.5 --size 2 --min-source-threshold 0.15 --iterations 70 -o short.json
jscc search refine short.json:800 -p 0.04 --rounds 60 --max-floor 1e-4 -o jc04-half-800.code
jscc search refine jc04-half.json:3200 -p 0.04 --rounds 100 --max-floor 1e-4 -o jc04-half-3200.code
jscc search refine jc04-half.json:12800 -p 0.04 --rounds 80 --max-floor 5e-5 -o jc04-half-12800.code

anneal -p 0.044 --rate 2 --min-source-threshold 0.09 -o jc04-double.json
jscc search refine jc04-double.json:800 -p 0.04 --rounds 150 --max-floor 3e-4 -o jc04-double-800.code
jscc search refine jc04-double.json:3200 -p 0.04 --rounds 200 --max-floor 1e-4 -o jc04-double-3200.code
jscc search refine jc04-double.json:12800 -p 0.04 --rounds 150 --max-floor 5e-5 -o jc04-double-12800.code

# The revisions have lower floors. For the sparsest sources, source columns of degree 3 make too many
# light codewords, so those revisions start from protographs with degree 4.
anneal_degree_4() {
    jscc search anneal --population 8 --generations 6000 --finalists 1 --skip-density \
        --min-source-degree 4 "$@"
}

# Its arguments are the code, the rounds, the highest floor, the effort, and further options.
lower_floor() {
    code=$1 rounds=$2 floor=$3 effort=$4
    shift 4
    jscc search refine "$code" --rounds "$rounds" --max-floor "$floor" --floor-effort "$effort" \
        --floor-price 30 "$@"
}

anneal_degree_4 -p 0.014 --iterations 100 --min-source-threshold 0.06 --seed 3 -o jc01-r2.json
jscc search refine jc01-r2.json:12800 -p 0.01 --rounds 300 --max-floor 1e-5 -o first.code
lower_floor first.code 40 3e-6 12 -o jc01-r2-12800.code

# At k = 3200, the frames that fail above the waterfall are those with the most ones.
jscc search refine jc01-r2.json:3200 -p 0.01 --rounds 200 --max-floor 1e-5 -o first.code
lower_floor first.code 120 2e-6 2 -p 0.0125 -o second.code
lower_floor second.code 150 5e-7 3 -p 0.015 -o third.code
jscc search refine third.code -p 0.01 --rounds 1 --max-floor 4e-6 -o jc01-r2-3200.code

anneal_degree_4 -p 0.026 --iterations 80 -o jc02-r2.json
jscc search refine jc02-r2.json:3200 -p 0.02 --rounds 150 --max-floor 3e-6 --floor-effort 2 \
    --floor-price 20 -o jc02-r2-3200.code
lower_floor jc02:12800 30 1e-5 4 -o jc02-r2-12800.code

lower_floor jc08:3200 25 5e-6 2 -o jc08-r2-3200.code
lower_floor jc08:12800 20 8e-6 4 -o jc08-r2-12800.code
lower_floor jc16:3200 20 5e-6 2 -o jc16-r2-3200.code
lower_floor jc16:12800 10 8e-6 4 -o jc16-r2-12800.code

# The short tables serve the thorough decoder, so they must have no light codewords. The lifter keeps
# three source positions spare, and these codes need only one. So they are lifted for one bit less,
# and then get that bit. The arguments are the file, its new k, and its new fingerprint.
add_source_bit() {
    sed -i -E "s/\"(k|n)\": [0-9]+/\"\1\": $2/g; s/(\"fingerprint\": \")[0-9a-f]+/\1$3/" "$1"
}

# starts/short.json is gp35-1, lifted by 5. Every refinement of this code did worse.
jscc lift starts/short.json -k 127 -o jc04-short-128.code
add_source_bit jc04-short-128.code 128 b4fef45f55cd31c1
jscc lift gp35-1 -k 255 --seed 1 -o first.code
add_source_bit first.code 256 03d72f0c8c8861e4
jscc search refine first.code --rounds 50 --max-floor 2e-6 --floor-price 20 -o jc04-short-256.code
jscc search refine jc04:512 --rounds 150 --max-floor 8e-6 --floor-price 20 -o jc04-short-512.code
