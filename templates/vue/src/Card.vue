<script setup lang="ts">
import { useValue } from 'marquetry/vue'
import type { Counter } from './counter'

const { model } = defineProps<{ model: Counter }>()
const count = useValue(model.count)
</script>

<template>
  <section class="card">
    <h1>Hello from a module</h1>
    <button type="button" @click="model.add()">Count: {{ count }}</button>
  </section>
</template>
