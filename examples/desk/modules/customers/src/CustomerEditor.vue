<script setup lang="ts">
import { type Customer, type Draft, region } from '@desk/contracts'
import { Region, useCommand, useValue } from 'marquetry/vue'
import { computed } from 'vue'

const { model } = defineProps<{ model: Draft<Customer> }>()
const customer = useValue(model.record)
const problem = useValue(model.problem)
const save = useCommand(model.save)
const [name, town, email, terms] = (['name', 'town', 'email', 'terms'] as const).map((key) =>
  computed({ get: () => customer.value[key], set: (value) => model.change({ [key]: value }) }),
)
</script>

<template>
  <div class="page">
    <header>
      <div>
        <h2>{{ name || 'Customer' }}</h2>
        <p>Account {{ customer.id }}</p>
      </div>
      <button type="button" class="primary" :aria-disabled="!save.canRun" @click="save.run">Save customer</button>
    </header>
    <p v-if="problem" role="alert" class="problem">{{ problem }}</p>
    <div class="card fields">
      <label>Name <input v-model="name" name="name" autocomplete="off"></label>
      <label>Town <input v-model="town" name="town" autocomplete="off"></label>
      <label>Email <input v-model="email" name="email" type="email" autocomplete="off"></label>
      <label>
        Terms
        <select v-model="terms" name="terms">
          <option v-for="days in [14, 30, 60]" :key="days" :value="days">{{ days }} days</option>
        </select>
      </label>
    </div>
    <Region :name="region.customerPanels" mode="list" :context="customer.id" class="stack" />
  </div>
</template>
