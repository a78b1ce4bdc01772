export { type Fake, fake } from './fake.js'
export { type TestHost, type TestOptions, testModule } from './test-module.js'
