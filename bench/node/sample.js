// Takes one sample in a process of its own, so that no contender warms or spoils the JIT for another.
const [file, work, ...args] = JSON.parse(process.argv[2])
console.log(JSON.stringify(await (await import(`./${file}.js`))[work](...args)))
