#!/bin/sh
# The commands that found the tables in this folder. A refinement follows its decoder, so
# they find the same codes again only with release 0.1.0.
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
